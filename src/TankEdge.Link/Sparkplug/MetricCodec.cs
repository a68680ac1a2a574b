using System.Buffers.Binary;
using Google.Protobuf;

namespace TankEdge.Link.Sparkplug;

/// <summary>Sparkplug's numbers for the types that TankEdge reads or writes.</summary>
internal enum DataType : uint
{
    Int8 = 1,
    Int16 = 2,
    Int32 = 3,
    Int64 = 4,
    Double = 10,
    Boolean = 11,
    String = 12,
    Bytes = 17,
    DoubleArray = 31,
}

/// <summary>Between a metric on the wire and a long, double, bool, string, byte[], double[] or null.</summary>
internal static class MetricCodec
{
    public const string BirthDeathSequence = "bdSeq";
    public const string Rebirth = "Node Control/Rebirth";

    /// <summary>The latest time that is believed, in the year 8307.</summary>
    public const long MillisecondsMax = 200_000_000_000_000;

    private const int BadQuality = 0;

    public static ulong Milliseconds(DateTime utc) =>
        (ulong)Math.Max((utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond, 0);

    public static DateTime Utc(ulong milliseconds) =>
        DateTime.UnixEpoch.AddMilliseconds(Math.Min(milliseconds, MillisecondsMax));

    public static Payload? Parse(byte[] bytes)
    {
        try
        {
            return Payload.Parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    // The type goes with every metric, not only with births: common decoders give no value without it.
    public static Metric Encode(DataType type, object? value) =>
        value switch
        {
            long number when type < DataType.Int64 => new Metric { Datatype = (uint)type, IntValue = (uint)number },
            long number => new Metric { Datatype = (uint)type, LongValue = (ulong)number },
            double number => new Metric { Datatype = (uint)type, DoubleValue = number },
            bool flag => new Metric { Datatype = (uint)type, BooleanValue = flag },
            string text => new Metric { Datatype = (uint)type, StringValue = text },
            byte[] bytes => new Metric { Datatype = (uint)type, BytesValue = ByteString.CopyFrom(bytes) },
            IReadOnlyList<double> numbers => new Metric
            {
                Datatype = (uint)type,
                BytesValue = ByteString.CopyFrom(Pack(numbers)),
            },
            _ => new Metric
            {
                Datatype = (uint)type,
                IsNull = true,
                Properties = new PropertySet
                {
                    Keys = { "Quality" },
                    Values =
                    {
                        new PropertyValue { Type = (uint)DataType.Int32, IntValue = BadQuality },
                    },
                },
            },
        };

    public static Metric Named(string name, DataType type, object? value, ulong timestampMs)
    {
        Metric metric = Encode(type, value);
        metric.Name = name;
        metric.Timestamp = timestampMs;
        return metric;
    }

    /// <summary>Adds the properties of a birth, under the names that SCADA hosts know.</summary>
    public static void Describe(Metric metric, MetricScale? scale, bool isWritable)
    {
        void Add(string key, DataType type, PropertyValue value)
        {
            value.Type = (uint)type;
            (metric.Properties ??= new PropertySet()).Keys.Add(key);
            metric.Properties.Values.Add(value);
        }

        Add("readOnly", DataType.Boolean, new PropertyValue { BooleanValue = !isWritable });
        if (scale is { Unit.Length: > 0 })
            Add("engUnit", DataType.String, new PropertyValue { StringValue = scale.Unit });
        if (scale?.Low is { } low)
            Add("engLow", DataType.Double, new PropertyValue { DoubleValue = low });
        if (scale?.High is { } high)
            Add("engHigh", DataType.Double, new PropertyValue { DoubleValue = high });
    }

    /// <param name="declared">The type from the birth, for a metric that carries none.</param>
    public static object? Decode(Metric metric, uint declared = 0) =>
        (
            metric.IsNull ? Metric.ValueOneofCase.None : metric.ValueCase,
            (DataType)(metric.Datatype != 0 ? metric.Datatype : declared)
        ) switch
        {
            (Metric.ValueOneofCase.IntValue, DataType.Int8) => (long)(sbyte)metric.IntValue,
            (Metric.ValueOneofCase.IntValue, DataType.Int16) => (long)(short)metric.IntValue,
            (Metric.ValueOneofCase.IntValue, DataType.Int32) => (long)(int)metric.IntValue,
            (Metric.ValueOneofCase.IntValue, _) => (long)metric.IntValue,
            (Metric.ValueOneofCase.LongValue, _) => (long)metric.LongValue,
            (Metric.ValueOneofCase.FloatValue, _) => (double)metric.FloatValue,
            (Metric.ValueOneofCase.DoubleValue, _) => metric.DoubleValue,
            (Metric.ValueOneofCase.BooleanValue, _) => metric.BooleanValue,
            (Metric.ValueOneofCase.StringValue, _) => metric.StringValue,
            (Metric.ValueOneofCase.BytesValue, DataType.DoubleArray) => Unpack(metric.BytesValue.ToByteArray()),
            (Metric.ValueOneofCase.BytesValue, _) => metric.BytesValue.ToByteArray(),
            _ => (object?)null,
        };

    private static byte[] Pack(IReadOnlyList<double> numbers)
    {
        byte[] bytes = new byte[numbers.Count * sizeof(double)];
        for (int index = 0; index < numbers.Count; index++)
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(index * sizeof(double)), numbers[index]);
        return bytes;
    }

    private static double[]? Unpack(byte[] bytes) =>
        bytes.Length % sizeof(double) == 0
            ? [.. bytes.Chunk(sizeof(double)).Select(number => BinaryPrimitives.ReadDoubleLittleEndian(number))]
            : null;
}
