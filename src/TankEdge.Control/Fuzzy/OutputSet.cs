using System.Numerics;
using System.Runtime.InteropServices;

namespace TankEdge.Control.Fuzzy;

/// <summary>Collects what the rules conclude about one output, and turns it into a number.</summary>
internal sealed class OutputSet
{
    // A multiple of every vector width. The midpoint rule on this grid is exact to about 1e-6 of the range.
    private const int Samples = 1024;
    private const double SameHeight = 1e-9;

    private readonly FuzzyVariable variable;
    private readonly Norm accumulation;
    private readonly double[] xs = [];
    private readonly double[][] shapes = [];

    // One height for each sample, or for each Sugeno term.
    private readonly double[] heights;

    public OutputSet(FuzzyVariable variable)
    {
        this.variable = variable;
        accumulation = variable.Accumulation ?? (variable.IsSugeno ? Norm.Sum : Norm.Max);
        heights = new double[variable.IsSugeno ? variable.Terms.Count : Samples];
        if (variable is not { IsSugeno: false, Range: var (min, max) })
            return;
        xs = [.. Enumerable.Range(0, Samples).Select(sample => min + ((max - min) * (sample + 0.5) / Samples))];
        shapes = [.. variable.Terms.Select(term => Array.ConvertAll(xs, x => term.Shape?.DegreeAt(x) ?? 0))];
    }

    public void Clear() => Array.Clear(heights);

    public void Add(int term, double degree, Norm activation)
    {
        if (shapes.Length == 0)
        {
            heights[term] = accumulation.Apply(heights[term], degree);
            return;
        }

        Span<Vector<double>> sums = Vectors(heights);
        Span<Vector<double>> shape = Vectors(shapes[term]);
        for (int index = 0; index < sums.Length; index++)
            sums[index] = accumulation.Apply(sums[index], activation.Apply(shape[index], new Vector<double>(degree)));
    }

    /// <summary>Null if nothing was concluded.</summary>
    public double? Defuzzify(ReadOnlySpan<double> inputs)
    {
        (double area, double moment) = shapes.Length == 0 ? WeighTerms(inputs) : Integrate();
        if (area <= 0)
            return null;
        return variable.Method switch
        {
            Defuzzifier.Cogss => moment,
            Defuzzifier.Coa => Bisector(area),
            Defuzzifier.Lm => Summit().Left,
            Defuzzifier.Rm => Summit().Right,
            Defuzzifier.Mm => (Summit().Left + Summit().FirstEnd) / 2,
            _ => moment / area,
        };
    }

    private static Span<Vector<double>> Vectors(double[] samples) =>
        MemoryMarshal.Cast<double, Vector<double>>(samples.AsSpan());

    private (double Area, double Moment) WeighTerms(ReadOnlySpan<double> inputs)
    {
        double area = 0;
        double moment = 0;
        for (int term = 0; term < heights.Length; term++)
        {
            double[] coefficients = variable.Terms[term].Coefficients;
            double value = coefficients[^1];
            for (int input = 0; input < coefficients.Length - 1; input++)
                value += coefficients[input] * inputs[input];
            area = area + heights[term];
            moment = moment + (heights[term] * value);
        }

        return (area, moment);
    }

    // Not in vectors: their width differs between machines, and with it the rounding of a sum and so a replay.
    private (double Area, double Moment) Integrate()
    {
        double area = 0;
        double moment = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            area = area + heights[sample];
            moment = moment + (heights[sample] * xs[sample]);
        }
        return (area, moment);
    }

    // Where a gap separates two equal halves, its middle.
    private double Bisector(double area)
    {
        int left = 0;
        int right = Samples - 1;
        for (double sum = heights[0]; sum < (area / 2) - SameHeight; sum += heights[left])
            left++;
        for (double sum = heights[^1]; sum < (area / 2) - SameHeight; sum += heights[right])
            right--;
        return (xs[left] + xs[right]) / 2;
    }

    private (double Left, double FirstEnd, double Right) Summit()
    {
        double top = 0;
        foreach (double height in heights)
            top = Math.Max(top, height);
        int left = 0;
        int right = Samples - 1;
        while (heights[left] < top - SameHeight)
            left++;
        while (heights[right] < top - SameHeight)
            right--;
        int firstEnd = left;
        while (firstEnd < right && heights[firstEnd + 1] >= top - SameHeight)
            firstEnd++;
        return (xs[left], xs[firstEnd], xs[right]);
    }
}
