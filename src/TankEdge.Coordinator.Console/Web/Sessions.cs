using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Core;
using TankEdge.Link.Security;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <param name="Entry">The user's line of the users file. A new password, or none, ends the session.</param>
internal sealed record Session(string User, Role Role, string Token, string CsrfToken, string? Entry)
{
    public long UsedAt { get; set; }
}

/// <summary>Who is logged in. Sessions live in memory only, so a restart ends them all.</summary>
internal sealed class Sessions(ConsoleSettings settings, TimeProvider clock)
{
    public const int FailuresMax = 5;

    private const int PerUserMax = 20;
    private const int CountersMax = 10_000;

    // One address may serve a whole control room, and must not be locked by one person's typing.
    private const int FailuresPerAddressMax = 20;

    private static readonly TimeSpan IdleMax = TimeSpan.FromHours(12);
    private static readonly TimeSpan FailuresCountFor = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, Session> byToken = [];
    private readonly Dictionary<string, Queue<long>> failures = [];
    private readonly Lock checking = new();

    /// <summary>Everyone's session while there are no users.</summary>
    public Session? Local { get; } =
        settings.UsersFile is null ? new Session("local", Role.Operator, "", NewToken(), null) : null;

    public Session? Find(string? token)
    {
        if (Local is not null || token is null || !byToken.TryGetValue(token, out Session? session))
            return Local;
        if (clock.GetElapsedTime(session.UsedAt) > IdleMax || EntryOf(session.User) != session.Entry)
        {
            End(session);
            return null;
        }

        session.UsedAt = clock.GetTimestamp();
        return session;
    }

    public void End(Session session) => byToken.TryRemove(session.Token, out _);

    /// <summary>Null if the name or the password is wrong.</summary>
    /// <exception cref="RefusedException">There have been too many failures.</exception>
    public Session? LogIn(LogIn attempt, string address)
    {
        lock (checking)
        {
            // Counted by name and address, so that a stranger cannot lock an operator out of the control room.
            string name = Identifier.IsValid(attempt.User) ? attempt.User : "";
            Queue<long> ofUser = FailuresOf($"{address} {name}");
            Queue<long> ofAddress = FailuresOf(address);
            if (ofUser.Count >= FailuresMax || ofAddress.Count >= FailuresPerAddressMax)
            {
                throw new RefusedException(
                    429,
                    $"There have been too many failed log-ins. Try again in {FailuresCountFor.TotalMinutes} minutes."
                );
            }

            string? entry = name.Length > 0 ? EntryOf(name) : null;
            if (!PasswordFile.AcceptsPerson(entry, attempt.Password))
            {
                ofUser.Enqueue(clock.GetTimestamp());
                ofAddress.Enqueue(clock.GetTimestamp());
                return null;
            }

            ofUser.Clear();
            foreach (
                Session old in byToken
                    .Values.Where(other => other.User == name)
                    .OrderByDescending(other => other.UsedAt)
                    .Skip(PerUserMax - 1)
            )
            {
                End(old);
            }

            Session session = new(
                name,
                settings.Operators.Contains(name) ? Role.Operator : Role.Viewer,
                NewToken(),
                NewToken(),
                entry
            )
            {
                UsedAt = clock.GetTimestamp(),
            };
            return byToken[session.Token] = session;
        }
    }

    public static bool AreEqual(string one, string other) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(one), Encoding.UTF8.GetBytes(other));

    private static string NewToken() => RandomNumberGenerator.GetHexString(64, lowercase: true);

    private string? EntryOf(string user)
    {
        try
        {
            return settings.UsersFile is { } path ? PasswordFile.EntryOf(path, user) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusedException(
                503,
                "The console cannot read its users file. Check console.usersFile and its rights."
            );
        }
    }

    private Queue<long> FailuresOf(string key)
    {
        foreach (
            (string other, Queue<long> times) in failures.Where(entry =>
                entry.Key == key || failures.Count > CountersMax
            )
        )
        {
            while (times.TryPeek(out long oldest) && clock.GetElapsedTime(oldest) > FailuresCountFor)
                times.Dequeue();
            if (times.Count == 0)
                failures.Remove(other);
        }

        return failures.GetValueOrDefault(key) ?? (failures[key] = []);
    }
}
