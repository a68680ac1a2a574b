using System.Security.Cryptography;

namespace TankEdge.Tests.Packages;

/// <summary>The kernel and the disks of one guest. They outlast its boots.</summary>
/// <param name="PackagesDisk">Appears in the guest as /mnt, with the folders release and present.</param>
internal sealed record GuestImage(string Kernel, string RootDisk, string PackagesDisk)
{
    private static readonly TimeSpan StepLimit = TimeSpan.FromMinutes(30);

    /// <summary>Makes fresh disks in the folder, from a base system that is kept in artifacts/guest.</summary>
    public static async Task<GuestImage> MakeAsync(ScratchFolder folder, string[] presentPackages)
    {
        string mke2fs = Peers.Program("mke2fs", "e2fsprogs");
        string system = await BaseSystemAsync();
        GuestImage image = new(Path.Combine(system, "vmlinuz"), folder.PathTo("root.img"), folder.PathTo("debs.img"));
        await RunAsync("cp", "--sparse=always", Path.Combine(system, "disk.img"), image.RootDisk);

        string release = Directory.CreateDirectory(folder.PathTo("debs/release")).FullName;
        string present = Directory.CreateDirectory(folder.PathTo("debs/present")).FullName;
        await RunAsync("cp", [.. await Release.PackagesAsync(), release]);
        await RunAsync("cp", [.. presentPackages, present]);
        await RunAsync(mke2fs, "-t", "ext4", "-L", "packages", "-d", folder.PathTo("debs"), image.PackagesDisk, "1G");
        return image;
    }

    // The folder is named after the script's hash, so a changed script makes a new system.
    private static async Task<string> BaseSystemAsync()
    {
        string script = Repository.PathTo("tests/TankEdge.Tests/Packages/make-image.sh");
        string hash = Convert.ToHexStringLower(SHA256.HashData(await File.ReadAllBytesAsync(script)));
        string system = Repository.PathTo($"artifacts/guest/{hash[..12]}");
        if (Directory.Exists(system))
            return system;

        Peers.Program("mmdebstrap", "mmdebstrap");
        Peers.Require(Environment.IsPrivilegedProcess, "Only root can make the guest's base system.");
        string unfinished = Directory.CreateDirectory($"{system}.{Environment.ProcessId}").FullName;
        await RunAsync("sh", script, unfinished);
        Directory.Move(unfinished, system);
        return system;
    }

    private static async Task RunAsync(string program, params string[] arguments)
    {
        using ChildProcess step = new(program, arguments);
        Assert.True(await step.ExitAsync(StepLimit) == 0, step.Output + step.Errors);
    }
}
