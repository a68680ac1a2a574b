namespace TankEdge.Core.Messages;

public enum AlarmPriority
{
    High,
    Medium,
    Low,
}

/// <summary>What can have an alarm.</summary>
[Flags]
public enum AlarmScopes
{
    Tank = 1,

    /// <summary>Each outlet has its own.</summary>
    Outlet = 2,

    /// <summary>Each of a site's own points may have one.</summary>
    Point = 4,
    Coordinator = 8,
}

/// <summary>One row of the <see cref="AlarmCatalogue"/>.</summary>
/// <param name="Meaning">What is wrong, as a sentence without its full stop.</param>
/// <param name="Advice">What to do, in sentences.</param>
public sealed record AlarmDefinition(AlarmScopes Scopes, AlarmPriority Priority, string Meaning, string Advice)
{
    /// <summary>How long the condition must last at an edge to raise the alarm.</summary>
    public double OnS { get; init; }

    /// <summary>How long the condition must be gone at an edge to end the alarm.</summary>
    public double OffS { get; init; }

    /// <summary>What it means and what to do, in sentences.</summary>
    public string Text => $"{Meaning}. {Advice}".TrimEnd();
}

/// <summary>Defines a member of <see cref="AlarmKind"/>.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal class AlarmAttribute(
    AlarmScopes scopes,
    AlarmPriority priority,
    string meaning,
    string advice,
    double onS = 0,
    double offS = 30
) : Attribute
{
    public AlarmDefinition Definition => new(scopes, priority, meaning, advice) { OnS = onS, OffS = offS };
}

internal sealed class PumpFailedAttribute(int pump)
    : AlarmAttribute(
        AlarmScopes.Outlet,
        AlarmPriority.High,
        $"Pump {pump} has failed",
        "It has tripped, does not start or delivers nothing. Check it at the site."
    );
