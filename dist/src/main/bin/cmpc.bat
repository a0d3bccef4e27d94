@echo off
rem Runs cmpc from an unpacked release.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo cmpc: needs Java 17 or later; install it, or set JAVA_HOME 1>&2
  exit /b 2
)
"%JAVA%" -XX:MaxRAMPercentage=50 -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -jar "%~dp0..\libexec\cmpc.jar" %*
exit /b %errorlevel%
