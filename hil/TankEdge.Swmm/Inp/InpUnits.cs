namespace TankEdge.Swmm.Inp;

/// <summary>What one of a model's units is in SI. The flow unit decides them all.</summary>
internal sealed record InpUnits(string Name, double FlowM3s, bool IsUs)
{
    private const double FootM = 0.3048;
    private const double GallonM3 = 0.003785411784;

    public double LengthM => IsUs ? FootM : 1;

    public double AreaM2 => LengthM * LengthM;

    /// <summary>An acre or a hectare.</summary>
    public double LandM2 => IsUs ? 43_560 * AreaM2 : 10_000;

    public double RainMm => IsUs ? 25.4 : 1;

    public static InpUnits Of(InpFile file, Notes notes)
    {
        InpRow? row = file.Option("FLOW_UNITS");
        if (row is null)
            notes.Add("The model names no FLOW_UNITS, so it is read in CFS and feet, as SWMM does");
        return (row?.Keyword(1) is { Length: >= 3 } word ? word[..3] : null, row) switch
        {
            ("CMS", _) => new("CMS", 1, false),
            ("LPS", _) => new("LPS", 0.001, false),
            ("MLD", _) => new("MLD", 1000.0 / 86400, false),
            ("GPM", _) => new("GPM", GallonM3 / 60, true),
            ("MGD", _) => new("MGD", GallonM3 * 1e6 / 86400, true),
            ("CFS", _) or (_, null) => new("CFS", FootM * FootM * FootM, true),
            (_, { } unknown) => throw unknown.Unknown(1, "flow unit", "CFS, GPM, MGD, CMS, LPS or MLD"),
        };
    }
}
