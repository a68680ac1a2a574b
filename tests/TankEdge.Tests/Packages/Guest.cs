using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace TankEdge.Tests.Packages;

/// <summary>
/// An emulated box with no network. Its serial ports are the console, a field device, and a shell for the test.
/// </summary>
internal sealed class Guest(string qemuPath, GuestImage image, EndPoint fieldDevice) : IDisposable
{
    /// <summary>Stands in for <see cref="Patience.Limit"/>, since emulation is many times slower.</summary>
    public static readonly TimeSpan WaitLimit = TimeSpan.FromMinutes(10);

    private readonly Stopwatch age = Stopwatch.StartNew();
    private (ChildProcess Qemu, NetworkStream Shell, StreamReader Answers)? running;

    /// <summary>Returns when the guest takes scripts. Its services may still be starting.</summary>
    public async Task BootAsync()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        ChildProcess qemu = new(qemuPath, ArgumentsFor(listener.LocalEndpoint));
        try
        {
            NetworkStream shell = new(await listener.AcceptSocketAsync().Patiently(), ownsSocket: true);
            running = (qemu, shell, new StreamReader(shell));
        }
        catch (TimeoutException)
        {
            using (qemu)
                Assert.Fail($"qemu has not started. {qemu.Errors}");
        }

        Assert.EndsWith("ready", await AnswerAsync("the boot"), StringComparison.Ordinal);
        Note("Booted.");
    }

    /// <summary>Runs a script under <c>bash -e</c> as root. It must succeed. Gives both output streams.</summary>
    public async Task<string> RunAsync(string script)
    {
        (int status, string output) = await TryAsync(script);
        Assert.True(status == 0, $"{script}\nended with status {status}:\n{output}");
        return output;
    }

    public async Task<(int Status, string Output)> TryAsync(string script)
    {
        string line = Convert.ToBase64String(Encoding.UTF8.GetBytes(script)) + "\n";
        await running!.Value.Shell.WriteAsync(Encoding.ASCII.GetBytes(line));
        string[] answer = (await AnswerAsync(script)).Split(' ');
        return (int.Parse(answer[0], null), Encoding.UTF8.GetString(Convert.FromBase64String(answer[1])).TrimEnd());
    }

    /// <summary>Shuts the guest down in good order, and boots it.</summary>
    public async Task RebootAsync()
    {
        await RunAsync("systemd-run --on-active=1 --timer-property=AccuracySec=1 systemctl reboot");
        Assert.Equal(0, await running!.Value.Qemu.ExitAsync(WaitLimit));
        CutPower();
        await BootAsync();
    }

    /// <summary>Loses whatever the guest has not written to its disk. The console goes to the test's output.</summary>
    public void CutPower()
    {
        if (running is not var (qemu, _, answers))
            return;
        running = null;
        qemu.Kill();
        Note($"The power is off. The console showed:\n{qemu.Output}{qemu.Errors}");
        qemu.Dispose();
        answers.Dispose();
    }

    /// <summary>
    /// Writes to the test's output, with the time since this guest was made. The runner drops a result whose output
    /// holds a colour code, and so the escape character is replaced.
    /// </summary>
    public void Note(string text) =>
        TestContext.Current.TestOutputHelper?.WriteLine($"[{age.Elapsed.TotalSeconds:0} s] {text.Replace('\e', '^')}");

    public void Dispose() => CutPower();

    private async Task<string> AnswerAsync(string awaited)
    {
        using CancellationTokenSource patience = Patience.Start(WaitLimit);
        try
        {
            return await running!.Value.Answers.ReadLineAsync(patience.Token)
                ?? throw new EndOfStreamException($"The guest ended during: {awaited}");
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"The guest has not finished: {awaited}");
        }
    }

    private string[] ArgumentsFor(EndPoint shell) =>
        [
            .. "-accel tcg,tb-size=1024 -cpu Nehalem -m 1536 -nodefaults -display none -nic none -no-reboot".Split(' '),
            // The guest's clock counts a nanosecond for each instruction, so a slow host trips no timeout in it.
            "-icount",
            "shift=0",
            "-kernel",
            image.Kernel,
            "-append",
            "root=/dev/nvme0n1 rootwait rw console=ttyS0 quiet panic=-1 mitigations=off "
                + "systemd.journald.forward_to_console=1",
            "-drive",
            $"id=root,if=none,format=raw,file={image.RootDisk}",
            "-drive",
            $"id=packages,if=none,format=raw,file={image.PackagesDisk}",
            .. "-device nvme,serial=box -device nvme-ns,drive=root -device nvme-ns,drive=packages".Split(' '),
            .. $"-serial stdio -serial tcp:{fieldDevice},nodelay=on -serial tcp:{shell},nodelay=on".Split(' '),
        ];
}
