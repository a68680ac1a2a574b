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
    /// <summary>The latest request of any kind.</summary>
    public long UsedAt { get; set; }

    /// <summary>The latest thing that its user did. A page's own requests do not count.</summary>
    public long ActiveAt { get; set; }
}

/// <summary>Who is logged in. Sessions live in memory only, so a restart ends them all.</summary>
internal sealed class Sessions(ConsoleSettings first, TimeProvider clock)
{
    private const int PerUserMax = 20;
    private const int CountersMax = 10_000;

    // One address may serve a whole control room, and must not be locked by one person's typing.
    private const int FailingNamesPerAddress = 4;

    private static readonly TimeSpan UnusedMax = TimeSpan.FromHours(12);

    private readonly ConcurrentDictionary<string, Session> byToken = [];
    private readonly Dictionary<string, FailedLogIns> failures = [];
    private readonly Lock checking = new();
    private readonly Session local = new("local", Role.Operator, "", NewToken(), null);
    private volatile ConsoleSettings settings = first;

    /// <summary>A change also applies to the sessions that are open.</summary>
    public ConsoleSettings Settings
    {
        get => settings;
        set => settings = value;
    }

    /// <summary>Everyone's session while there are no users.</summary>
    public Session? Local => settings.UsersFile is null ? local : null;

    private TimeSpan LockOut => TimeSpan.FromSeconds(settings.LockOutS);

    public Session? Find(string? token)
    {
        if (Local is not null || token is null || !byToken.TryGetValue(token, out Session? session))
            return Local;
        if (
            clock.GetElapsedTime(session.UsedAt) > UnusedMax
            || clock.GetElapsedTime(session.ActiveAt).TotalSeconds >= settings.IdleLockS
            || RoleOf(session.User) != session.Role
            || EntryOf(session.User) != session.Entry
        )
        {
            End(session);
            return null;
        }

        session.UsedAt = clock.GetTimestamp();
        return session;
    }

    /// <summary>Puts off the idle lock.</summary>
    public void NoteActivity(Session session) => session.ActiveAt = clock.GetTimestamp();

    public void End(Session session) => byToken.TryRemove(session.Token, out _);

    /// <summary>Null if the name or the password is wrong.</summary>
    /// <exception cref="RefusedException">There have been too many failures.</exception>
    public Session? LogIn(LogIn attempt, string address)
    {
        lock (checking)
        {
            // Counted by name and address, so that a stranger cannot lock an operator out of the control room.
            string name = Identifier.IsValid(attempt.User) ? attempt.User : "";
            FailedLogIns ofAddress = FailuresOf(address);
            RefuseIfLocked(ofAddress);
            FailedLogIns ofUser = FailuresOf($"{address} {name}");
            RefuseIfLocked(ofUser);
            string? entry = name.Length > 0 ? EntryOf(name) : null;
            if (!PasswordFile.AcceptsPerson(entry, attempt.Password))
            {
                ofUser.Add(settings.FailedLogInsMax);
                ofAddress.Add(settings.FailedLogInsMax * FailingNamesPerAddress);

                // Only a failure adds a counter, so attempts that are refused unchecked take no memory.
                failures[address] = ofAddress;
                failures[$"{address} {name}"] = ofUser;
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

            Session session = new(name, RoleOf(name), NewToken(), NewToken(), entry)
            {
                UsedAt = clock.GetTimestamp(),
                ActiveAt = clock.GetTimestamp(),
            };
            return byToken[session.Token] = session;
        }
    }

    public static bool AreEqual(string one, string other) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(one), Encoding.UTF8.GetBytes(other));

    private static string NewToken() => RandomNumberGenerator.GetHexString(64, lowercase: true);

    private Role RoleOf(string user) => settings.Operators.Contains(user) ? Role.Operator : Role.Viewer;

    private void RefuseIfLocked(FailedLogIns failed)
    {
        double minutes = Math.Ceiling(failed.LockedFor(LockOut).TotalMinutes);
        if (minutes > 0)
        {
            throw new RefusedException(
                429,
                $"There have been too many failed log-ins. Try again in {minutes} minute{(minutes > 1 ? "s" : "")}."
            );
        }
    }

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

    private FailedLogIns FailuresOf(string key)
    {
        foreach (
            (string other, FailedLogIns failed) in failures.Where(entry =>
                entry.Key == key || failures.Count > CountersMax
            )
        )
        {
            failed.Expire(LockOut);
            if (failed.IsEmpty)
                failures.Remove(other);
        }

        return failures.GetValueOrDefault(key) ?? new FailedLogIns(clock);
    }
}
