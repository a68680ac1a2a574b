<#
.SYNOPSIS
Builds, tests and packages TankEdge. Without PowerShell: dotnet tool restore; dotnet pwsh build.ps1 TASK

.DESCRIPTION
build       compiles everything
test        runs the quick tests
acceptance  runs the tests that take minutes
benchmark   measures speed and memory; further arguments choose benchmarks by name
pack        makes the .NET tool in artifacts/tool
publish     makes self-contained services in artifacts/publish; further arguments choose runtimes
#>
param(
    [ValidateSet('build', 'test', 'acceptance', 'benchmark', 'pack', 'publish')]
    [string] $Task = 'build',

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Only = @()
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

$services = @{ edge = 'src/TankEdge.Edge'; coordinator = 'src/TankEdge.Coordinator' }

function Publish-Services([string[]] $Runtimes) {
    foreach ($runtime in $Runtimes) {
        foreach ($name in $services.Keys) {
            $folder = "artifacts/publish/$runtime/$name"
            if (Test-Path $folder) { Remove-Item $folder -Recurse }
            dotnet publish $services[$name] -c Release -r $runtime --self-contained -o $folder `
                -p:PublishDocumentationFile=false -p:PublishReferencesDocumentationFiles=false
        }
    }
}

switch ($Task) {
    'build' { dotnet build -c Release }
    'test' { dotnet test -c Release }
    'acceptance' { dotnet test -c Release --settings tests/acceptance.runsettings --logger 'console;verbosity=detailed' }
    'benchmark' { dotnet run -c Release --project tools/TankEdge.Benchmarks -- @Only }
    'pack' { dotnet pack tools/TankEdge.Cli -c Release -o artifacts/tool }
    'publish' { Publish-Services ($Only ? $Only : @('linux-x64', 'linux-arm64', 'win-x64')) }
}
