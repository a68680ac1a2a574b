using System.Security.Cryptography;
using System.Text;

namespace TankEdge.Files;

/// <summary>
/// A file that was read, with the SHA-256 of the very bytes that were read, in lower-case hexadecimal.
/// </summary>
public sealed record LoggedSource(SourceFile File, string Sha256, bool IsBuiltIn);

/// <summary>Lists the files that some work reads, however deep in other files they are named.</summary>
public static class SourceLog
{
    private static readonly AsyncLocal<List<LoggedSource>?> Current = new();

    /// <summary>Does work that reads on one thread. Each file is listed once, in the order of reading.</summary>
    public static (T Result, IReadOnlyList<LoggedSource> Sources) During<T>(Func<T> work)
    {
        List<LoggedSource>? outer = Current.Value;
        List<LoggedSource> sources = [];
        Current.Value = sources;
        try
        {
            return (work(), [.. sources.DistinctBy(source => (source.File.Name, source.Sha256))]);
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>Lists a file that is part of the program, and returns it.</summary>
    public static SourceFile NoteBuiltIn(SourceFile file)
    {
        Current.Value?.Add(new LoggedSource(file, HashOf(Encoding.UTF8.GetBytes(file.Text)), IsBuiltIn: true));
        return file;
    }

    internal static SourceFile Note(SourceFile file, ReadOnlySpan<byte> bytes)
    {
        Current.Value?.Add(new LoggedSource(file, HashOf(bytes), IsBuiltIn: false));
        return file;
    }

    private static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
