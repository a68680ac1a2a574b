using System.Text;

namespace TankEdge.Tests.Link.Conformance;

/// <summary>A protobuf message by field numbers, read without the product's schema, so that presence shows.</summary>
internal sealed class ProtoFields
{
    private readonly List<(int Field, long Number, byte[] Bytes)> fields = [];

    public ProtoFields(byte[] bytes)
    {
        for (int at = 0; at < bytes.Length; )
        {
            long key = Varint(bytes, ref at);
            long number = (key & 7) switch
            {
                1 => 8,
                5 => 4,
                _ => Varint(bytes, ref at),
            };
            fields.Add(((int)(key >> 3), number, (key & 7) == 0 ? [] : bytes[at..(at += (int)number)]));
        }
    }

    /// <summary>Of a payload.</summary>
    public IEnumerable<ProtoFields> Metrics => Parts(2);

    /// <summary>Of a metric.</summary>
    public string? Name => Texts(1).FirstOrDefault();

    /// <summary>Of a metric: which of the value fields it has, if any.</summary>
    public int? ValueField => fields.Select(one => (int?)one.Field).FirstOrDefault(number => number >= 10);

    /// <summary>Null if the field is absent.</summary>
    public long? this[int field] => fields.Where(one => one.Field == field).Select(one => (long?)one.Number).FirstOrDefault();

    public static long Varint(byte[] bytes, ref int at)
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            value |= (long)(bytes[at] & 127) << shift;
            if (bytes[at++] < 128)
                return value;
        }
    }

    public ProtoFields Metric(string name) => Metrics.Single(metric => metric.Name == name);

    public IEnumerable<ProtoFields> Parts(int field) => BytesOf(field).Select(bytes => new ProtoFields(bytes));

    public IEnumerable<string> Texts(int field) => BytesOf(field).Select(Encoding.UTF8.GetString);

    public IEnumerable<byte[]> BytesOf(int field) => fields.Where(one => one.Field == field).Select(one => one.Bytes);
}
