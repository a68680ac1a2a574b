<#
.SYNOPSIS
Registers a published tankedge-edge.exe or tankedge-coordinator.exe as a Windows service that restarts after a
failure. Run it as an administrator. The service's account needs to write to the settings file's data folder.
#>
param(
    [Parameter(Mandatory)] [string] $Program,
    [Parameter(Mandatory)] [string] $Settings
)

$ErrorActionPreference = 'Stop'
$name = [IO.Path]::GetFileNameWithoutExtension($Program)
$commandLine = "`"$(Resolve-Path $Program)`" `"$(Resolve-Path $Settings)`""
New-Service -Name $name -StartupType Automatic -BinaryPathName $commandLine
sc.exe config $name obj= 'NT AUTHORITY\LocalService'
sc.exe failure $name reset= 86400 actions= restart/5000/restart/5000/restart/5000
Start-Service $name
