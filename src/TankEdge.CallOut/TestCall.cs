using TankEdge.CallOut.Sending;
using TankEdge.CallOut.Settings;
using TankEdge.Core.Problems;

namespace TankEdge.CallOut;

/// <summary>A test message to one recipient or to the heartbeat's address, and what became of it.</summary>
public sealed class TestCall
{
    private const string Heartbeat = "heartbeat";

    private TestCall(string to, bool isOnDuty, string? failure)
    {
        To = to;
        IsOnDuty = isOnDuty;
        Failure = failure;
    }

    public string To { get; }

    public bool IsOnDuty { get; }

    /// <summary>Null if the server took the message.</summary>
    public string? Failure { get; }

    /// <summary>Tries each once, on duty or not. A coordinator that is running is not disturbed.</summary>
    /// <param name="only">A recipient's name or 'heartbeat'. Null is for all.</param>
    /// <param name="file">The network file, for the message if there is nobody to call.</param>
    /// <exception cref="InputException">There is nobody to call.</exception>
    public static async Task<IReadOnlyList<TestCall>> MakeAsync(
        CallOutSettings settings,
        string network,
        string? only,
        Place file
    )
    {
        List<Recipient> all = [.. settings.Recipients];
        if (settings.Heartbeat is { } watcher)
            all.Add(new Recipient(Heartbeat, watcher));
        if (all.Count == 0)
            throw new InputException(file, "This network calls nobody.", $"Add a '{CallOutSection.Key}' section.");
        if (only is not null && !all.Exists(recipient => recipient.Name == only))
        {
            throw new InputException(
                file,
                $"There is no recipient {Problem.Quote(only)}.",
                Spelling.Suggest(only, all.Select(recipient => recipient.Name))
            );
        }

        return await Task.WhenAll(
            all.Where(recipient => only is null || recipient.Name == only)
                .Select(async recipient => new TestCall(
                    recipient.Name,
                    recipient.IsOnDuty(DateTime.UtcNow, settings.TimeZone),
                    await Sender.TrySendAsync(recipient.Destination, Letter.Test(network), CancellationToken.None)
                ))
        );
    }
}
