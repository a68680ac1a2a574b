using System.Runtime.ExceptionServices;

namespace TankEdge.Calibration;

/// <summary>One run of the model.</summary>
/// <param name="At">Each parameter as a share of its range.</param>
/// <param name="LogDensity">Negative infinity if the run failed.</param>
/// <param name="Residuals">Empty if the model gives only a density.</param>
internal sealed record Point(double[] At, double LogDensity, Residuals[] Residuals)
{
    public bool HasFailed => double.IsNegativeInfinity(LogDensity);
}

/// <summary>Runs a model side by side, counts the runs and remembers the best.</summary>
/// <param name="model">Is called from several threads. A density that is not finite counts as a failed run.</param>
internal sealed class ModelRuns(
    IReadOnlyList<Parameter> parameters,
    Func<double[], (double LogDensity, Residuals[] Residuals)> model,
    int threads
)
{
    private readonly Lock counting = new();
    private Point? best;

    /// <summary>Follows each run, on any thread but on one at a time.</summary>
    public event Action? Ran;

    public IReadOnlyList<Parameter> Parameters => parameters;

    public long Count { get; private set; }

    /// <summary>The first of the highest.</summary>
    public Point Best => best ?? throw new InvalidOperationException("The model has not run yet.");

    public double[] ValuesAt(double[] shares) => [.. parameters.Zip(shares, (one, share) => one.ValueAt(share))];

    /// <param name="places">One or more, in shares of the ranges.</param>
    public Point[] Run(params double[][] places)
    {
        var points = new Point[places.Length];
        try
        {
            Parallel.For(0, places.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
            {
                (double density, Residuals[] residuals) = model(ValuesAt(places[index]));
                points[index] = double.IsFinite(density)
                    ? new Point(places[index], density, residuals)
                    : new Point(places[index], double.NegativeInfinity, []);
                lock (counting)
                {
                    Count++;
                    Ran?.Invoke();
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        best = points.Prepend(best ?? points[0]).MaxBy(point => point.LogDensity);
        return points;
    }
}
