namespace TankEdge.Core.Field;

/// <summary>One input of a site. <paramref name="Pump"/> counts from 0, and is 0 for what is not a pump's.</summary>
public readonly record struct InputPoint(Input Kind, int Pump = 0)
{
    /// <summary>
    /// Set for an input of one of several outlets, and for a site's own point: which one it is. Null for the rest.
    /// </summary>
    public PointOwner? Owner { get; init; }

    public bool IsPerPump => PointCatalogue.Of(Kind).Scope == PointScope.Pump;

    public bool IsProbe => PointCatalogue.Of(Kind).Role == PointRole.Probe;

    public bool IsContact => PointCatalogue.Of(Kind).Role == PointRole.Contact;

    /// <summary>True for an <see cref="OwnPoint"/>.</summary>
    public bool IsOwn => PointCatalogue.Of(Kind).Scope == PointScope.Own;

    /// <summary>Every input of the catalogue that a site with so many pumps can have.</summary>
    public static IEnumerable<InputPoint> All(int pumps) =>
        from kind in Enum.GetValues<Input>()
        from pump in Points.NumbersOf(PointCatalogue.Of(kind), pumps)
        select new InputPoint(kind, pump);

    /// <summary>The name, such as <c>level</c>, <c>pump2Running</c> or <c>throttle.valvePosition</c>.</summary>
    public override string ToString() => Points.NameOf(PointCatalogue.Of(Kind), Pump, Owner);
}

/// <summary>One output of a site. <paramref name="Pump"/> counts from 0, and is 0 for what is not a pump's.</summary>
public readonly record struct OutputPoint(Output Kind, int Pump = 0)
{
    /// <summary>Set for an output of one of several outlets: which one it is. Null for the rest.</summary>
    public PointOwner? Owner { get; init; }

    public bool IsPerPump => PointCatalogue.Of(Kind).Scope == PointScope.Pump;

    public bool IsContact => PointCatalogue.Of(Kind).Role == PointRole.Relay;

    /// <summary>Every output that a site with so many pumps can have.</summary>
    public static IEnumerable<OutputPoint> All(int pumps) =>
        from kind in Enum.GetValues<Output>()
        from pump in Points.NumbersOf(PointCatalogue.Of(kind), pumps)
        select new OutputPoint(kind, pump);

    /// <summary>The name, such as <c>valve</c>, <c>pump1Run</c> or <c>emptying.pump1Run</c>.</summary>
    public override string ToString() => Points.NameOf(PointCatalogue.Of(Kind), Pump, Owner);
}

/// <summary>One of a tank's several outlets, or one of a site's own points.</summary>
/// <param name="Index">Its place among its like, from 0.</param>
public sealed record PointOwner(int Index, string Name);

internal static class Points
{
    public static IEnumerable<int> NumbersOf(PointDefinition point, int pumps) =>
        Enumerable.Range(
            0,
            point.Scope switch
            {
                PointScope.Pump => pumps,
                PointScope.Own => 0,
                _ => 1,
            }
        );

    public static string NameOf(PointDefinition point, int pump, PointOwner? owner)
    {
        string name = point.Scope == PointScope.Pump ? $"pump{pump + 1}{point.Name["pump".Length..]}" : point.Name;
        return owner is null ? name
            : point.Scope == PointScope.Own ? $"{OwnPoint.Group}.{owner.Name}"
            : $"{owner.Name}.{name}";
    }
}
