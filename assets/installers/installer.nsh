; electron-builder calls these two macros. They put the command line on the path, and take it off again.
!include WinMessages.nsh

!macro setPath switches
  nsExec::ExecToLog '"$SYSDIR\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -NonInteractive -ExecutionPolicy Bypass -File "$INSTDIR\resources\set-path.ps1" -Folder "$INSTDIR\bin" ${switches}'
  Pop $0
  ; Terminals that are opened from now on see the change.
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=5000
!macroend

!macro customInstall
  !insertmacro setPath ""
!macroend

!macro customUnInstall
  !insertmacro setPath "-Remove"
!macroend
