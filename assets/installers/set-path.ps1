# Puts a folder on the path of all users, or takes it off. NSIS would cut a long path short, and .NET's own
# SetEnvironmentVariable would expand the %variables% in it for good, so the registry is edited as it stands.
param([Parameter(Mandatory)] [string] $Folder, [switch] $Remove)
$ErrorActionPreference = 'Stop'

$key = [Microsoft.Win32.Registry]::LocalMachine.OpenSubKey('SYSTEM\CurrentControlSet\Control\Session Manager\Environment', $true)
$before = $key.GetValue('Path', '', 'DoNotExpandEnvironmentNames')
$folders = @($before -split ';' | Where-Object { $_ -and $_.TrimEnd('\') -ne $Folder })
if (-not $Remove) { $folders += $Folder }
$key.SetValue('Path', ($folders -join ';'), 'ExpandString')
$key.Close()
