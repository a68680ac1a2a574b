namespace TankEdge.Core.Field;

/// <summary>What a point is for.</summary>
public enum PointRole
{
    /// <summary>An analogue input that control may act on.</summary>
    Measurement,

    /// <summary>An input that is on or off.</summary>
    Contact,

    /// <summary>An analogue input that is reported, and not acted on at the site.</summary>
    Probe,

    /// <summary>An analogue output.</summary>
    SetPoint,

    /// <summary>An output that is on or off.</summary>
    Relay,
}

/// <summary>What a site has one such point for.</summary>
public enum PointScope
{
    Site,
    Outlet,
    Pump,

    /// <summary>One for each <see cref="OwnPoint"/>.</summary>
    Own,
}

/// <summary>The values of an input that are believed, in its unit.</summary>
/// <param name="RateMaxPerS">A faster change is a jump.</param>
/// <param name="NoiseBand">The change that noise may cause.</param>
public readonly record struct PointRange(double Min, double Max, double RateMaxPerS, double NoiseBand)
{
    /// <summary>True for a concentration: its probe's zero drifts a little, but a value below it counts as 0.</summary>
    public bool IsNeverNegative { get; init; }
}

/// <summary>One row of the <see cref="PointCatalogue"/>.</summary>
public sealed class PointDefinition
{
    internal PointDefinition(string name, PointAttribute row, PointRange? range)
    {
        Name = name;
        Role = row.Role;
        Scope = row.Scope;
        IsRunningTotal = row.IsRunningTotal;
        Title = row.Title;
        Unit = row.Unit;
        Meaning = row.Meaning;
        Range = range;
        NameWithUnit = name + EndingOf(row.Unit);
    }

    /// <summary>As in a site file, such as <c>riverFlow</c>. A pump's point has the pump's number added.</summary>
    public string Name { get; }

    /// <summary>As in JSON, such as <c>riverFlowLps</c>.</summary>
    public string NameWithUnit { get; }

    public PointRole Role { get; }

    public PointScope Scope { get; }

    /// <summary>True for a counter, which may pass through every number of its type.</summary>
    public bool IsRunningTotal { get; }

    public string Title { get; }

    /// <summary>Empty for a share, and for what is on or off.</summary>
    public string Unit { get; }

    public string Meaning { get; }

    /// <summary>Null where there is no range, or it follows from the tank's size.</summary>
    public PointRange? Range { get; }

    // mg/L gives MgL, L/s gives Lps, and °C gives C.
    private static string EndingOf(string unit) =>
        string.Concat(
            unit.Replace("/s", "ps", StringComparison.Ordinal)
                .Split('/')
                .Select(part => string.Concat(part.Where(char.IsAsciiLetterOrDigit)))
                .Where(part => part.Length > 0)
                .Select(part => char.ToUpperInvariant(part[0]) + part[1..])
        );
}

/// <summary>Defines a member of <see cref="Input"/> or <see cref="Output"/>.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class PointAttribute(PointRole role, string title, string unit, string meaning) : Attribute
{
    public PointRole Role => role;

    public string Title => title;

    public string Unit => unit;

    public string Meaning => meaning;

    public PointScope Scope { get; init; }

    public bool IsRunningTotal { get; init; }
}

/// <summary>Gives an input its <see cref="PointRange"/>.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class BelievedAttribute(double min, double max, double rateMaxPerS, double noiseBand) : Attribute
{
    public bool IsNeverNegative { get; init; }

    public PointRange Range => new(min, max, rateMaxPerS, noiseBand) { IsNeverNegative = IsNeverNegative };
}
