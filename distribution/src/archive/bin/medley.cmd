@echo off
rem Starts Medley from any folder. It honours JAVA_HOME and JAVA_OPTS.
setlocal DisableDelayedExpansion
set "MEDLEY_JAVA=java"
if defined JAVA_HOME set "MEDLEY_JAVA=%JAVA_HOME:"=%\bin\java"
"%MEDLEY_JAVA%" -XX:MaxRAMPercentage=75 --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\*" io.medley.cli.Main %*
exit /b %ERRORLEVEL%
