using System.Reflection;
using System.Text;
using System.Text.Unicode;
using TankEdge.Core.Problems;

namespace TankEdge.Files;

/// <summary>The text of a user's file, whatever its encoding, with every line end turned into LF.</summary>
public sealed class SourceFile
{
    /// <summary>The limit for site, network, scenario and rule files.</summary>
    public const int SettingsBytesMax = 4 << 20;

    private const int Windows1252 = 1252;

    private SourceFile(string name, string text, string folder)
    {
        Name = name;
        Text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        Folder = folder;
    }

    /// <summary>The name that messages use.</summary>
    public string Name { get; }

    public string Text { get; }

    /// <summary>What relative paths in the file start from.</summary>
    public string Folder { get; }

    /// <summary>Files that this one names, and that are not to be read from the disk.</summary>
    internal IReadOnlyList<SourceFile> Companions { get; private init; } = [];

    /// <summary>The same name and folder with another text.</summary>
    public SourceFile WithText(string text) => new(Name, text, Folder);

    /// <summary>Where this file names one of these, that text is taken and the disk is not read.</summary>
    public SourceFile WithCompanions(IEnumerable<SourceFile> companions) =>
        new(Name, Text, Folder) { Companions = [.. companions] };

    public static SourceFile FromText(string name, string text) => new(name, text, "");

    public static SourceFile FromResource(Assembly assembly, string name)
    {
        using StreamReader reader = new(
            assembly.GetManifestResourceStream(name)
                ?? throw new ArgumentException($"There is no resource {name}.", nameof(name))
        );
        return FromText(name, reader.ReadToEnd());
    }

    /// <exception cref="InputException">The file cannot be read, is too large, or is not text.</exception>
    public static SourceFile Read(string path, int bytesMax = SettingsBytesMax) => Read(path, bytesMax, null);

    /// <param name="codePage">For a file that is not Unicode. By default, the Western one.</param>
    /// <exception cref="InputException">The file cannot be read, is too large, or is not text.</exception>
    public static SourceFile Read(string path, int bytesMax, Encoding? codePage)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException(new Place(path), "This is a folder.", "Name a file in it.");
            ReadOnlySpan<byte> bytes = ReadBytes(path, bytesMax);
            string text = Decode(bytes, codePage).TrimEnd('\0', '\u001A');
            return text.Contains('\0', StringComparison.Ordinal)
                ? throw new InputException(
                    new Place(path),
                    "This is not a text file.",
                    "Unpack it, or save it as plain text or CSV."
                )
                : SourceLog.Note(new SourceFile(path, text, Path.GetDirectoryName(path) ?? ""), bytes);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(new Place(path), "There is no such file.", "Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new Place(path), $"The file cannot be read: {error.Message}", "Check its rights.");
        }
    }

    // Read in pieces, because a pipe or a device has no length.
    private static ReadOnlySpan<byte> ReadBytes(string path, int bytesMax)
    {
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        long length = file.CanSeek ? file.Length : 0;
        using MemoryStream bytes = new(length <= bytesMax ? (int)length : 0);
        byte[] piece = new byte[1 << 16];
        while (Math.Max(length, bytes.Length) <= bytesMax)
        {
            int count = file.Read(piece);
            if (count == 0)
                return bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
            bytes.Write(piece, 0, count);
        }

        throw new InputException(
            new Place(path),
            $"The file is larger than the limit of {bytesMax >> 20} MiB.",
            "Split or shorten it."
        );
    }

    private static string Decode(ReadOnlySpan<byte> bytes, Encoding? codePage)
    {
        // Without a mark, UTF-16 shows in the zero half of its first letters. What is not UTF-8 is taken as the
        // Western code page; a wrong guess there can touch names and comments, never a number.
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(Windows1252) ?? Encoding.Latin1,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }
}
