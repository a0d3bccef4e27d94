<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.agecmpc</groupId>
    <artifactId>age-cmpc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>age-cmpc-formats</artifactId>
  <description>Reading and writing tables</description>
  <properties>
    <module.name>org.agecmpc.formats</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.agecmpc</groupId>
      <artifactId>age-cmpc-core</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel</artifactId>
      <version>0.20.2</version>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.20.2</version>
    </dependency>
  </dependencies>
</project>
