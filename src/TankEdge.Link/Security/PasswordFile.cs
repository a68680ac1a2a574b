using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace TankEdge.Link.Security;

/// <summary>Mosquitto's password file, so that one file serves both brokers: <c>user:$7$rounds$salt$hash</c>, by PBKDF2-SHA512.</summary>
public static class PasswordFile
{
    // A thousand sites log in together after a restart, and their passwords are long and random, not remembered.
    private const int Rounds = 5000;
    private const int SaltBytes = 12;
    private const int HashBytes = 64;

    /// <summary>Adds the user or replaces the password. A new file is readable by its owner and group only.</summary>
    public static void Set(string path, string user, string password)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        string entry =
            $"{user}:$7${Rounds}${Convert.ToBase64String(salt)}${Convert.ToBase64String(Hash(Encoding.UTF8.GetBytes(password), salt, Rounds))}";
        bool isNew = !File.Exists(path);
        string[] others = isNew
            ? []
            : [.. File.ReadLines(path).Where(line => !line.StartsWith($"{user}:", StringComparison.Ordinal))];
        File.WriteAllText(path, string.Concat(others.Append(entry).Select(line => line + '\n')));
        if (isNew && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead);
    }

    internal static bool Accepts(string path, string user, byte[] password) =>
        File.ReadLines(path)
            .FirstOrDefault(line => line.StartsWith($"{user}:", StringComparison.Ordinal))
            ?.Trim()
            .Split('$')
            is [_, "7", var rounds, var salt, var hash]
        && CryptographicOperations.FixedTimeEquals(
            Hash(password, Convert.FromBase64String(salt), int.Parse(rounds, CultureInfo.InvariantCulture)),
            Convert.FromBase64String(hash)
        );

    private static byte[] Hash(byte[] password, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(password, salt, rounds, HashAlgorithmName.SHA512, HashBytes);
}
