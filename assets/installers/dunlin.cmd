@echo off
rem The command line of the installed application. Electron is its own Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Dunlin.exe" "%~dp0..\resources\app.asar\dist\main\dunlin.cjs" %*
exit /b %errorlevel%
