using System.Runtime.InteropServices;

namespace TankEdge.Cli;

/// <summary>Turns Ctrl+C and SIGTERM into a token, for commands that tidy up before they end.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Take),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Take),
        ];

    public CancellationToken Token => source.Token;

    public void CancelAfter(TimeSpan time) => source.CancelAfter(time);

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    // A second signal is left to end the process.
    private void Take(PosixSignalContext signal)
    {
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
