using System.Globalization;

namespace TankEdge.Link.Sparkplug;

/// <summary>A number in a file of its own. Where the disk fails, it lasts only as long as the process.</summary>
internal sealed class StoredNumber(string? folder, string name, long first)
{
    private readonly string? path = folder is null ? null : Path.Combine(folder, name);
    private long? number;

    public long Value
    {
        get => number ??= Read() ?? first;
        set
        {
            number = value;
            try
            {
                if (path is null)
                    return;
                File.WriteAllText($"{path}.new", value.ToString(CultureInfo.InvariantCulture));
                File.Move($"{path}.new", path, overwrite: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The journal or the history beside it raises the alarm about the disk.
            }
        }
    }

    private long? Read()
    {
        try
        {
            return
                File.Exists(path)
                && long.TryParse(File.ReadAllText(path), NumberStyles.None, null, out long stored)
                && stored <= MetricCodec.MillisecondsMax
                ? stored
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
