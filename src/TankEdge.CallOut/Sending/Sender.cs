using System.Diagnostics;
using TankEdge.CallOut.Settings;

namespace TankEdge.CallOut.Sending;

/// <summary>Makes one attempt to deliver a letter. Secrets and certificates are read anew for each.</summary>
internal static class Sender
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Never throws. Returns why it failed, in a sentence without secrets, or null if it did not.</summary>
    public static async Task<string?> TrySendAsync(Destination to, Letter letter, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(Patience);
        try
        {
            await (
                to switch
                {
                    Mailbox mailbox => MailSender.SendAsync(mailbox, letter, deadline.Token),
                    Webhook webhook => WebhookSender.SendAsync(webhook, letter, deadline.Token),
                    _ => throw new UnreachableException(),
                }
            );
            return null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return stop.IsCancellationRequested ? "The sending was stopped."
                : deadline.IsCancellationRequested ? $"The server did not answer in {Patience.TotalSeconds} s."
                : $"{Letter.OneLine(error.Message).TrimEnd('.')}.";
        }
    }
}
