using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>The most that a culvert's inlet takes, by the equations of the FHWA's Hydraulic Design Series 5.</summary>
internal sealed class CulvertInlet
{
    // The equations take flow / (area × √height) in feet and seconds, which is this many times its value in SI.
    private const double UsPerSi = 1.811;
    private const double OpenShare = 0.95;
    private const int Points = 20;

    // The series' constants, in the order of SWMM's culvert codes.
    private static readonly Shape[] Shapes =
    [
        new(true, 0.0098, 2, 0.0398, 0.67),
        new(true, 0.0018, 2, 0.0292, 0.74),
        new(true, 0.0045, 2, 0.0317, 0.69),
        new(true, 0.0078, 2, 0.0379, 0.69),
        new(true, 0.021, 1.33, 0.0463, 0.75),
        new(true, 0.034, 1.5, 0.0553, 0.54),
        new(true, 0.0018, 2.5, 0.03, 0.74),
        new(true, 0.0018, 2.5, 0.0243, 0.83),
        new(true, 0.026, 1, 0.0347, 0.81),
        new(true, 0.061, 0.75, 0.04, 0.8),
        new(true, 0.061, 0.75, 0.0423, 0.82),
        new(false, 0.51, 0.667, 0.0309, 0.8),
        new(false, 0.486, 0.667, 0.0249, 0.83),
        new(false, 0.515, 0.667, 0.0375, 0.79),
        new(false, 0.495, 0.667, 0.0314, 0.82),
        new(false, 0.486, 0.667, 0.0252, 0.865),
        new(false, 0.545, 0.667, 0.04505, 0.73),
        new(false, 0.533, 0.667, 0.0425, 0.705),
        new(false, 0.522, 0.667, 0.0402, 0.68),
        new(false, 0.498, 0.667, 0.0327, 0.75),
        new(false, 0.497, 0.667, 0.0339, 0.803),
        new(false, 0.493, 0.667, 0.0361, 0.806),
        new(false, 0.495, 0.667, 0.0386, 0.71),
        new(false, 0.497, 0.667, 0.0302, 0.835),
        new(false, 0.495, 0.667, 0.0252, 0.881),
        new(false, 0.493, 0.667, 0.0227, 0.887),
        new(true, 0.0083, 2, 0.0379, 0.69),
        new(true, 0.0145, 1.75, 0.0419, 0.64),
        new(true, 0.034, 1.5, 0.0496, 0.57),
        new(true, 0.01, 2, 0.0398, 0.67),
        new(true, 0.0018, 2.5, 0.0292, 0.74),
        new(true, 0.0045, 2, 0.0317, 0.69),
        new(true, 0.01, 2, 0.0398, 0.67),
        new(true, 0.0018, 2.5, 0.0292, 0.74),
        new(true, 0.0095, 2, 0.0317, 0.69),
        new(true, 0.0083, 2, 0.0379, 0.69),
        new(true, 0.03, 1, 0.0463, 0.75),
        new(true, 0.034, 1.5, 0.0496, 0.57),
        new(true, 0.03, 1.5, 0.0496, 0.57),
        new(true, 0.0088, 2, 0.0368, 0.68),
        new(true, 0.003, 2, 0.0269, 0.77),
        new(true, 0.03, 1.5, 0.0496, 0.57),
        new(true, 0.0088, 2, 0.0368, 0.68),
        new(true, 0.003, 2, 0.0269, 0.77),
        new(true, 0.0083, 2, 0.0379, 0.69),
        new(true, 0.03, 1, 0.0473, 0.75),
        new(true, 0.034, 1.5, 0.0496, 0.57),
        new(false, 0.534, 0.555, 0.0196, 0.9),
        new(false, 0.519, 0.64, 0.021, 0.9),
        new(false, 0.536, 0.622, 0.0368, 0.83),
        new(false, 0.5035, 0.719, 0.0478, 0.8),
        new(false, 0.547, 0.8, 0.0598, 0.75),
        new(false, 0.475, 0.667, 0.0179, 0.97),
        new(false, 0.56, 0.667, 0.0446, 0.85),
        new(false, 0.56, 0.667, 0.0378, 0.87),
        new(false, 0.5, 0.667, 0.0446, 0.65),
        new(false, 0.5, 0.667, 0.0378, 0.71),
    ];

    private readonly Shape shape;
    private readonly double heightM;
    private readonly double unitM3s;
    private readonly double slopeShare;

    // Up to where the inlet is drowned.
    private readonly List<(double HeadM, double FlowM3s)> rating = [(0, 0)];

    private CulvertInlet(Conduit pipe, CrossSection section)
    {
        shape = Shapes[pipe.CulvertCode - 1];
        heightM = section.HeightM;
        unitM3s = pipe.Barrels * section.AreaM2 * Math.Sqrt(heightM) / UsPerSi;
        bool isMitred = pipe.CulvertCode is 5 or 37 or 46;
        slopeShare = (isMitred ? -7 : 0.5) * Math.Abs(pipe.InletM - pipe.OutletM) / pipe.LengthM;
        double drownedM = Math.Max(heightM * ((16 * shape.C) + shape.Y - slopeShare), heightM);
        for (int point = 1; point < Points; point++)
        {
            double criticalM = heightM * point / Points;
            double areaM2 = section.AreaM2At(criticalM);
            double meanM = areaM2 / section.WidthMAt(criticalM);
            double flowM3s = pipe.Barrels * areaM2 * Math.Sqrt(Routing.Gravity * meanM);
            double headM =
                (heightM * shape.K * Math.Pow(flowM3s / unitM3s, shape.M))
                + (shape.StartsFromEnergy ? criticalM + (meanM / 2) - (slopeShare * heightM) : 0);
            if (headM > rating[^1].HeadM && headM <= OpenShare * heightM && flowM3s < DrownedM3s(drownedM))
                rating.Add((headM, flowM3s));
        }

        rating.Add((drownedM, DrownedM3s(drownedM)));
    }

    /// <summary>Null unless the pipe has a culvert's code.</summary>
    public static CulvertInlet? Of(Conduit pipe, CrossSection section) =>
        pipe.CulvertCode >= 1 && pipe.CulvertCode <= Shapes.Length ? new(pipe, section) : null;

    /// <param name="headM">Above the invert.</param>
    public FlowSlopes At(double headM)
    {
        for (int end = 1; end < rating.Count; end++)
        {
            if (headM > rating[end].HeadM)
                continue;
            var low = rating[end - 1];
            double perM = (rating[end].FlowM3s - low.FlowM3s) / (rating[end].HeadM - low.HeadM);
            return new(low.FlowM3s + (perM * (headM - low.HeadM)), perM, 0);
        }

        double flowM3s = DrownedM3s(headM);
        return new(flowM3s, unitM3s * unitM3s / (2 * shape.C * heightM * flowM3s), 0);
    }

    private double DrownedM3s(double headM) =>
        unitM3s * Math.Sqrt(((headM / heightM) - shape.Y + slopeShare) / shape.C);

    /// <param name="StartsFromEnergy">True for the first form of the open inlet's equation.</param>
    private readonly record struct Shape(bool StartsFromEnergy, double K, double M, double C, double Y);
}
