namespace TankEdge.Control.Rules;

/// <summary>One valve or pump, with the setting that the rules last gave it.</summary>
internal class RuleLink
{
    public double Target;

    /// <summary>When it last opened or shut.</summary>
    public double SwitchedAtS;

    /// <summary>What premises read: the setting before this evaluation.</summary>
    public double Setting { get; set; } = double.NaN;

    public double SettingMax { get; init; } = 1;

    /// <summary>The rule that acted on it in the latest evaluation.</summary>
    public Rule? Winner { get; set; }

    /// <summary>What the <see cref="Winner"/> asks for.</summary>
    public double Offer { get; set; }

    /// <summary>True if that is the answer of a PID.</summary>
    public bool IsOfferOfPid { get; set; }

    public bool IsBlind { get; set; }

    /// <summary>True if some rule sets it, rather than only looking at it.</summary>
    public bool IsSet { get; set; }
}
