<#
.SYNOPSIS
Builds, tests and packages TankEdge. Without PowerShell: dotnet tool restore; dotnet pwsh build.ps1 TASK

.DESCRIPTION
build       compiles everything
test        runs the quick tests, and then the slow ones
acceptance  runs the tests that take minutes
benchmark   measures speed and memory; further arguments choose benchmarks by name
generate    rewrites the schemas, the reference page and the lists of public types, and formats the code
pack        makes the .NET tool in artifacts/tool
publish     makes self-contained programs in artifacts/publish and packages in artifacts/deb;
            further arguments choose runtimes
#>
param(
    [ValidateSet('build', 'test', 'acceptance', 'benchmark', 'generate', 'pack', 'publish')]
    [string] $Task = 'build',

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Only = @()
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

$programs = [ordered]@{
    edge = @{
        Project = 'src/TankEdge.Edge'
        About = 'Controller of one retention tank in a combined sewer'
        Needs = ', acl, passwd'
        Recommends = 'libgpiod2 | libgpiod3, gpiod'
    }
    coordinator = @{
        Project = 'src/TankEdge.Coordinator'
        About = 'Coordinator of a network of retention tanks'
        Needs = ', passwd'
        Recommends = 'ca-certificates, tzdata'
    }
    tools = @{
        Project = 'tools/TankEdge.Cli'
        About = 'The tankedge command: commissioning, export and simulation'
        Needs = ''
        Recommends = 'libgpiod2 | libgpiod3'
    }
}

function Publish-Programs([string[]] $Runtimes) {
    foreach ($runtime in $Runtimes) {
        foreach ($name in $programs.Keys) {
            $folder = "artifacts/publish/$runtime/$name"
            if (Test-Path $folder) { Remove-Item $folder -Recurse }
            dotnet publish $programs[$name].Project -c Release -r $runtime --self-contained -o $folder `
                -p:PublishDocumentationFile=false -p:PublishReferencesDocumentationFiles=false `
                -p:ValidateExecutableReferencesMatchSelfContained=false
            if ($runtime -like 'linux-*' -and (Get-Command dpkg-deb -ErrorAction Ignore)) {
                New-DebianPackage $name $runtime $folder
            }
            if ($runtime -like 'win-*' -and $name -ne 'tools') { Copy-Item firmware-config/windows/* $folder }
        }
    }
}

function New-DebianPackage([string] $Name, [string] $Runtime, [string] $Published) {
    $package = "tankedge-$Name"
    $root = "artifacts/deb/$package-$Runtime"
    if (Test-Path $root) { Remove-Item $root -Recurse }
    function Add-Files([string] $From, [string] $To) {
        Copy-Item $From (New-Item "$root/$To" -ItemType Directory -Force) -Recurse
    }

    Add-Files "$Published/*" "usr/lib/tankedge/$Name"
    Add-Files 'LICENSE' "usr/share/doc/$package"
    New-Item "$root/DEBIAN" -ItemType Directory | Out-Null
    if ($Name -eq 'tools') {
        ln -s ../lib/tankedge/tools/tankedge (New-Item "$root/usr/bin" -ItemType Directory)
    }
    else {
        Add-Files "firmware-config/systemd/$package.service" 'lib/systemd/system'
        Add-Files 'firmware-config/debian/*' 'DEBIAN'
        if ($Name -eq 'edge') { Add-Files 'firmware-config/udev/*' 'lib/udev/rules.d' }
        else { Add-Files 'firmware-config/mosquitto' "usr/share/doc/$package" }
    }

    # Debian counts each file in whole KiB, and each folder or link as one.
    $sizeKiB = (Get-ChildItem $root -Recurse -Force | Where-Object FullName -NotMatch '/DEBIAN(/|$)' |
        ForEach-Object { ($_.PSIsContainer -or $_.LinkType) ? 1 : [Math]::Ceiling($_.Length / 1KB) } |
        Measure-Object -Sum).Sum
    $recommends = $programs[$Name].Recommends ? "`nRecommends: $($programs[$Name].Recommends)" : ''
    Set-Content "$root/DEBIAN/control" @"
Package: $package
Version: $(([xml](Get-Content Directory.Build.props)).Project.PropertyGroup.Version)
Architecture: $($Runtime -eq 'linux-x64' ? 'amd64' : 'arm64')
Maintainer: The TankEdge authors
Installed-Size: $sizeKiB
Section: utils
Priority: optional
Depends: libc6, libstdc++6, libssl3 | libssl3t64$($programs[$Name].Needs)$recommends
Description: $($programs[$Name].About)
"@
    chmod -R 'u=rwX,go=rX' $root
    dpkg-deb --root-owner-group -Zgzip --build $root artifacts/deb
    Remove-Item $root -Recurse
}

function Update-DerivedFiles {
    dotnet build tools/TankEdge.Cli -c Release
    $tool = 'tools/TankEdge.Cli/bin/Release/net11.0/tankedge.dll'
    dotnet $tool reference > docs/reference.md
    foreach ($kind in 'site', 'network', 'scenario', 'calibration') {
        dotnet $tool schema $kind > "firmware-config/schemas/$kind.schema.json"
    }

    # The analyzer names each public member that its project's lists lack. One that is gone is left to the developer.
    $PSNativeCommandUseErrorActionPreference = $false
    $env:DOTNET_CLI_UI_LANGUAGE = 'en'
    dotnet build tools/TankEdge.Cli -p:TreatWarningsAsErrors=false --no-incremental |
        Select-String "RS0016: Symbol '(.*)' is not part of the declared public API .* \[(.*csproj)\]$" |
        Group-Object { $_.Matches[0].Groups[2].Value } |
        ForEach-Object {
            $list = Join-Path (Split-Path $_.Name) 'PublicAPI.Unshipped.txt'
            $lines = @(Get-Content $list) + @($_.Group | ForEach-Object { $_.Matches[0].Groups[1].Value })
            $sorted = [Collections.Generic.SortedSet[string]]::new([string[]] $lines, [StringComparer]::Ordinal)
            [IO.File]::WriteAllText($list, ($sorted -join "`n") + "`n")
        }
    dotnet csharpier format .
}

switch ($Task) {
    'build' { dotnet build -c Release }
    'test' {
        dotnet test -c Release
        dotnet test -c Release --no-build --settings tests/slow.runsettings
    }
    'acceptance' {
        & $PSCommandPath pack
        Publish-Programs @('linux-x64', 'linux-arm64')
        dotnet test -c Release --settings tests/acceptance.runsettings --logger 'console;verbosity=detailed'
    }
    'benchmark' {
        if ($IsLinux -and (-not $Only -or 'edge' -in $Only)) { Publish-Programs @('linux-x64') }
        dotnet run -c Release --project tools/TankEdge.Benchmarks -- @Only
    }
    'generate' { Update-DerivedFiles }
    'pack' { dotnet pack tools/TankEdge.Cli -c Release -o artifacts/tool }
    'publish' { Publish-Programs ($Only ? $Only : @('linux-x64', 'linux-arm64', 'win-x64')) }
}
