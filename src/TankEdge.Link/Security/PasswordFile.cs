using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace TankEdge.Link.Security;

/// <summary>
/// Mosquitto's password file, so that one file serves both brokers: <c>user:$7$rounds$salt$hash</c>, by PBKDF2-SHA512.
/// </summary>
public static class PasswordFile
{
    // A thousand sites log in together after a restart, and their passwords are long and random, not remembered.
    private const int Rounds = 5000;

    // A person's password can be guessed. This is OWASP's figure for PBKDF2-SHA512.
    private const int PersonRounds = 210_000;
    private const int SaltBytes = 12;
    private const int HashBytes = 64;

    /// <summary>Adds the user or replaces the password. A new file is readable by its owner and group only.</summary>
    public static void Set(string path, string user, string password) =>
        Write(path, user, Entry(user, password, Rounds));

    /// <summary>Sets a password that a person has chosen, with a slower hash than a machine's needs.</summary>
    /// <param name="password">Null removes the user.</param>
    public static void SetPerson(string path, string user, string? password) =>
        Write(path, user, password is null ? null : Entry(user, password, PersonRounds));

    internal static bool Accepts(string path, string user, byte[] password) => Matches(EntryOf(path, user), password);

    /// <summary>Takes as long for a user who has no entry, so that the time does not tell who has.</summary>
    public static bool AcceptsPerson(string? entry, string password)
    {
        if (entry is null)
            Entry("", password, PersonRounds);
        try
        {
            return Matches(entry, Encoding.UTF8.GetBytes(password));
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>The user's line in the file, or null if there is none.</summary>
    public static string? EntryOf(string path, string user) =>
        File.ReadLines(path).FirstOrDefault(line => IsOf(line, user))?.Trim();

    private static bool IsOf(string line, string user) => line.StartsWith($"{user}:", StringComparison.Ordinal);

    private static string Entry(string user, string password, int rounds)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        string hash = Convert.ToBase64String(Hash(Encoding.UTF8.GetBytes(password), salt, rounds));
        return $"{user}:$7${rounds}${Convert.ToBase64String(salt)}${hash}";
    }

    private static void Write(string path, string user, string? entry)
    {
        bool isNew = !File.Exists(path);
        string[] others = isNew ? [] : [.. File.ReadLines(path).Where(line => !IsOf(line, user))];
        File.WriteAllText(path, string.Concat(others.Append(entry).OfType<string>().Select(line => line + '\n')));
        if (isNew && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead);
    }

    private static bool Matches(string? entry, byte[] password) =>
        entry?.Split('$') is [_, "7", var rounds, var salt, var hash]
        && CryptographicOperations.FixedTimeEquals(
            Hash(password, Convert.FromBase64String(salt), int.Parse(rounds, CultureInfo.InvariantCulture)),
            Convert.FromBase64String(hash)
        );

    private static byte[] Hash(byte[] password, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(password, salt, rounds, HashAlgorithmName.SHA512, HashBytes);
}
