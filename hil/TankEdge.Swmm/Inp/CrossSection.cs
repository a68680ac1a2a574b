namespace TankEdge.Swmm.Inp;

/// <summary>One barrel of a pipe or channel, or an opening, as its width against the depth.</summary>
internal sealed class CrossSection
{
    /// <summary>Its tables have this many equal steps of depth.</summary>
    public const int Slices = 50;

    private readonly Func<double, double> widthM;
    private readonly double[] areasM2 = new double[Slices + 1];
    private readonly double[] factors = new double[Slices + 1];

    /// <param name="widthM">By the share of the height.</param>
    /// <param name="exact">The full area and hydraulic radius, where they are known.</param>
    /// <param name="factorAt">By the depth, where the roughness varies across the section.</param>
    private CrossSection(
        double heightM,
        Func<double, double> widthM,
        bool isClosed,
        (double AreaM2, double RadiusM)? exact = null,
        Func<double, double>? factorAt = null
    )
    {
        HeightM = heightM;
        this.widthM = widthM;
        IsClosed = isClosed;
        double sliceM = heightM / Slices;
        double wettedM = widthM(0);
        for (int slice = 1; slice <= Slices; slice++)
        {
            areasM2[slice] = areasM2[slice - 1] + Math.Max(sliceM * widthM((slice - 0.5) / Slices), 1e-12);
            wettedM += double.Hypot(2 * sliceM, widthM((double)slice / Slices) - widthM((slice - 1.0) / Slices));
            factors[slice] = factorAt?.Invoke(slice * sliceM) ?? Factor(areasM2[slice], areasM2[slice] / wettedM);
        }

        (AreaM2, double radiusM) = exact ?? (areasM2[^1], areasM2[^1] / (wettedM + (isClosed ? widthM(1) : 0)));
        FullFactor = factorAt is null ? Factor(AreaM2, radiusM) : factors[^1];
        RisingFactors = new double[Slices + 1];
        for (int slice = 1; slice <= Slices; slice++)
            RisingFactors[slice] = Math.Max(Math.Min(factors[slice], FullFactor), RisingFactors[slice - 1]);
        RisingFactors[^1] = FullFactor;
    }

    public double HeightM { get; }

    public bool IsClosed { get; }

    public double AreaM2 { get; }

    /// <summary>Area × hydraulic radius^(2/3) when full: Manning's flow is this × √slope / n.</summary>
    public double FullFactor { get; }

    /// <summary>By slice, the factor of <see cref="FullFactor"/>, cut so that it never falls with the depth.</summary>
    public double[] RisingFactors { get; }

    /// <summary>An open channel.</summary>
    public static CrossSection Of(Transect ground) =>
        new(
            ground.HeightM,
            share => ground.WidthMAt(share * ground.HeightM),
            isClosed: false,
            factorAt: ground.FactorAt
        );

    /// <summary>Reads a shape that is given by its sizes, or by a curve.</summary>
    public static CrossSection Read(InpRow row, double unitM, Func<int, Curve> curveAt)
    {
        string shape = row.Keyword(1);
        double heightM = row.Positive(2, "height") * unitM;
        double Width() => row.Positive(3, "width") * unitM;

        // The shares of height² and of the height are those of SWMM's reference manual, volume II.
        CrossSection Standard(double area, double radius) => Oval(heightM, area * heightM * heightM, radius * heightM);
        return shape switch
        {
            "CIRCULAR" or "FORCE_MAIN" => Standard(Math.PI / 4, 0.25),
            "EGG" or "EGGSHAPED" => Egg(heightM),
            "HORSESHOE" => Standard(0.8293, 0.2538),
            "GOTHIC" => Standard(0.6554, 0.2269),
            "CATENARY" => Standard(0.7028, 0.2317),
            "SEMIELLIPTICAL" => Standard(0.785, 0.242),
            "BASKETHANDLE" => Standard(0.7862, 0.2464),
            "SEMICIRCULAR" => Standard(1.2697, 0.2946),
            "HORIZ_ELLIPSE" or "VERT_ELLIPSE" or "ARCH" => Flattened(row, unitM),
            "FILLED_CIRCULAR" => Silted(row, heightM, row.NotNegative(3, "depth of sediment", 0) * unitM),
            "RECT_CLOSED" => Power(heightM, Width(), 0, isClosed: true),
            "RECT_ROUND" or "MODBASKETHANDLE" => Rounded(
                heightM,
                Width(),
                row.NotNegative(4, "radius", 0) * unitM,
                isRoundOnTop: shape != "RECT_ROUND"
            ),
            "RECT_TRIANGULAR" => Pointed(heightM, Width(), row.Positive(4, "triangle's height") * unitM),
            "RECT_OPEN" => Power(heightM, Width(), 0, isClosed: false),
            "TRIANGULAR" => Power(heightM, Width(), 1, isClosed: false),
            "PARABOLIC" => Power(heightM, Width(), 0.5, isClosed: false),
            "POWER" => Power(heightM, Width(), 1 / row.Positive(4, "exponent"), isClosed: false),
            "TRAPEZOIDAL" => Trapezium(
                heightM,
                row.NotNegative(3, "width") * unitM,
                row.NotNegative(4, "left slope", 0) + row.NotNegative(5, "right slope", 0)
            ),
            "CUSTOM" => Custom(heightM, curveAt(3)),
            _ => throw row.Unknown(1, "shape", "one such as CIRCULAR, EGG or RECT_CLOSED"),
        };
    }

    public double WidthMAt(double depthM) => depthM > 0 ? widthM(Math.Min(depthM / HeightM, 1)) : 0;

    public double AreaM2At(double depthM) => Interpolate(areasM2, depthM) * AreaM2 / areasM2[^1];

    public double FactorAt(double depthM) => Interpolate(RisingFactors, depthM);

    public double RadiusMAt(double depthM)
    {
        double power = depthM >= HeightM ? FullFactor / AreaM2 : Interpolate(factors, depthM) / AreaM2At(depthM);
        return power * Math.Sqrt(power);
    }

    /// <summary>
    /// The wetted area at normal depth, or the full area where the flow is more than the pipe carries freely.
    /// </summary>
    public double AreaM2For(double factor) => AreaM2At(DepthMFor(factor));

    /// <summary>The normal depth, or the height where the flow is more than the pipe carries freely.</summary>
    public double DepthMFor(double factor)
    {
        int slice = Array.FindIndex(factors, 1, reached => reached >= factor);
        return slice < 0
            ? HeightM
            : HeightM / Slices * (slice - ((factors[slice] - factor) / (factors[slice] - factors[slice - 1])));
    }

    private static double Factor(double areaM2, double radiusM) => areaM2 * Math.Cbrt(radiusM * radiusM);

    private static double Chord(double share) => 2 * Math.Sqrt(Math.Max(share * (1 - share), 0));

    private static CrossSection Oval(double heightM, double areaM2, double radiusM) =>
        new(heightM, share => 4 / Math.PI * areaM2 / heightM * Chord(share), isClosed: true, (areaM2, radiusM));

    // The standard egg: a small arc at the invert, two wide ones at the sides, and a half circle on top.
    private static CrossSection Egg(double heightM)
    {
        static double Width(double share) =>
            share < 1.0 / 15 ? Chord(3 * share) / 3
            : share < 2.0 / 3 ? (2 * Math.Sqrt(1 - Math.Pow((2.0 / 3) - share, 2))) - (4.0 / 3)
            : Chord((1.5 * share) - 0.5) / 1.5;
        return new(heightM, share => heightM * Width(share), true, (0.5105 * heightM * heightM, 0.1931 * heightM));
    }

    // SWMM sizes an ellipse by its short axis alone. It takes a third figure, or the first alone, for a size code.
    private static CrossSection Flattened(InpRow row, double unitM)
    {
        double code = row.Number(3, "width", 0) == 0 ? row.Number(2, "size code") : row.Number(4, "size code", 0);
        bool isArch = row.Keyword(1) == "ARCH";
        (double heightM, double widthM) =
            code > 0
                ? StandardSizes.Of(row, (int)code)
                : (row.Number(2, "height") * unitM, row.Positive(3, "width") * unitM);
        double shortM = row.Keyword(1) == "VERT_ELLIPSE" ? widthM : heightM;
        return isArch
            ? Oval(heightM, 0.7879 * heightM * widthM, 0.2991 * heightM)
            : Oval(heightM, 1.2692 * shortM * shortM, 0.3061 * shortM);
    }

    private static CrossSection Rounded(double heightM, double widthM, double radiusM, bool isRoundOnTop)
    {
        radiusM = Math.Max(radiusM, widthM / 2);
        double Width(double fromArcM) => Math.Min(2 * radiusM * Chord(Math.Min(fromArcM / (2 * radiusM), 0.5)), widthM);
        return new(heightM, share => Width((isRoundOnTop ? 1 - share : share) * heightM), isClosed: true);
    }

    private static CrossSection Silted(InpRow row, double diameterM, double siltM) =>
        siltM < diameterM
            ? new(
                diameterM - siltM,
                share => diameterM * Chord(double.Lerp(siltM / diameterM, 1, share)),
                isClosed: true
            )
            : throw row.Refuse("Sediment fills the whole pipe.", "Correct its depth.");

    private static CrossSection Power(double heightM, double topM, double exponent, bool isClosed) =>
        new(heightM, share => topM * Math.Pow(share, exponent), isClosed);

    private static CrossSection Pointed(double heightM, double topM, double pointM) =>
        new(heightM, share => topM * Math.Min(share * heightM / pointM, 1), isClosed: true);

    private static CrossSection Trapezium(double heightM, double bottomM, double slopes) =>
        new(heightM, share => bottomM + (slopes * share * heightM), isClosed: false);

    // Below its first point the shape narrows to the invert.
    private static CrossSection Custom(double heightM, Curve widths) =>
        new(
            heightM,
            share => Math.Max(share < widths.FirstX ? widths.ExtendedAt(share) : widths.At(share), 0) * heightM,
            isClosed: true
        );

    private double Interpolate(double[] values, double depthM)
    {
        double at = Math.Clamp(depthM / HeightM, 0, 1) * Slices;
        int below = Math.Min((int)at, Slices - 1);
        return double.Lerp(values[below], values[below + 1], at - below);
    }
}
