using System.Runtime.CompilerServices;
using System.Text;

namespace TankEdge.Control.State;

/// <summary>
/// A controller's memory as named values. Each part has one method that lists what it remembers, which serves for
/// saving and for loading. A name that the archive lacks leaves the value as it is, so memory carries over to other
/// settings and to later releases. The names are part of the stored format.
/// </summary>
internal sealed class StateArchive
{
    private const byte FormatVersion = 1;

    private readonly Dictionary<string, (double[] Numbers, string Text)> values;
    private readonly string prefix;

    public StateArchive()
        : this([], "", isLoading: false) { }

    private StateArchive(Dictionary<string, (double[], string)> values, string prefix, bool isLoading)
    {
        this.values = values;
        this.prefix = prefix;
        IsLoading = isLoading;
    }

    public bool IsLoading { get; }

    /// <exception cref="InvalidDataException">The bytes are not an archive that this release can read.</exception>
    public static StateArchive Load(byte[] bytes)
    {
        try
        {
            using BinaryReader reader = new(new MemoryStream(bytes));
            if (reader.ReadByte() != FormatVersion)
                throw new InvalidDataException("The controller's saved state is of an unknown version.");
            Dictionary<string, (double[], string)> values = [];
            while (reader.BaseStream.Position < bytes.Length)
            {
                string name = reader.ReadString();
                double[] numbers = [.. Enumerable.Range(0, reader.ReadUInt16()).Select(_ => reader.ReadDouble())];
                values[name] = (numbers, reader.ReadString());
            }

            return new StateArchive(values, "", isLoading: true);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new InvalidDataException("The controller's saved state is cut short.", error);
        }
    }

    public byte[] ToBytes()
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes, Encoding.UTF8);
        writer.Write(FormatVersion);
        foreach ((string name, (double[] numbers, string text)) in values)
        {
            writer.Write(name);
            writer.Write((ushort)numbers.Length);
            Array.ForEach(numbers, writer.Write);
            writer.Write(text);
        }

        return bytes.ToArray();
    }

    public StateArchive Part(string name) => new(values, $"{prefix}{name}.", IsLoading);

    /// <summary>Keeps an array whose length is fixed by the settings. One of another length is not loaded.</summary>
    public void Keep(string name, Span<double> numbers)
    {
        if (!IsLoading)
            values[prefix + name] = (numbers.ToArray(), "");
        else if (values.TryGetValue(prefix + name, out var saved) && saved.Numbers.Length == numbers.Length)
            saved.Numbers.CopyTo(numbers);
    }

    public void Keep(string name, ref double number) => Keep(name, new Span<double>(ref number));

    public void Keep(string name, ref double[] numbers)
    {
        if (IsLoading && values.TryGetValue(prefix + name, out var saved))
            numbers = new double[saved.Numbers.Length];
        Keep(name, numbers.AsSpan());
    }

    public void Keep(string name, ref long number)
    {
        double bits = BitConverter.Int64BitsToDouble(number);
        Keep(name, ref bits);
        number = BitConverter.DoubleToInt64Bits(bits);
    }

    public void Keep(string name, ref int number)
    {
        double wide = number;
        Keep(name, ref wide);
        number = (int)wide;
    }

    public void Keep(string name, ref bool flag)
    {
        int number = flag ? 1 : 0;
        Keep(name, ref number);
        flag = number != 0;
    }

    /// <summary>Keeps a flag that is seldom set, and takes no room while it is not.</summary>
    public void KeepIfSet(string name, ref bool flag)
    {
        flag &= !IsLoading;
        if (flag || IsLoading)
            Keep(name, ref flag);
    }

    public void KeepChoice<T>(string name, ref T choice)
        where T : struct, Enum
    {
        int number = Unsafe.BitCast<T, int>(choice);
        Keep(name, ref number);
        choice = Unsafe.BitCast<int, T>(number);
    }

    public void Keep(string name, ref string text)
    {
        if (!IsLoading)
            values[prefix + name] = ([], text);
        else if (values.TryGetValue(prefix + name, out var saved))
            text = saved.Text;
    }
}
