<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.agecmpc</groupId>
    <artifactId>age-cmpc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>age-cmpc-net</artifactId>
  <description>Sources, workers and the master over gRPC and mutual TLS</description>
  <properties>
    <module.name>org.agecmpc.net</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.agecmpc</groupId>
      <artifactId>age-cmpc-core</artifactId>
    </dependency>
  </dependencies>
</project>
