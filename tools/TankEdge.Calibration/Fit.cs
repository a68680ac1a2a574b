namespace TankEdge.Calibration;

/// <summary>How well a model follows observations, in their unit.</summary>
/// <param name="RelativeRmse">As a share of a reference; null if that is zero.</param>
/// <param name="Bias">The mean of modelled less observed.</param>
/// <param name="NashSutcliffe">
/// 1 is perfect, and 0 no better than the mean; null if the observations do not vary.
/// </param>
internal sealed record Fit(int Count, double Rmse, double? RelativeRmse, double Bias, double? NashSutcliffe)
{
    /// <summary>Null if there are no pairs.</summary>
    /// <param name="reference">What the relative error is a share of; by default the observations' mean.</param>
    public static Fit? Of(IEnumerable<(double Observed, double Modelled)> pairs, double? reference = null)
    {
        (double Observed, double Error)[] all =
        [
            .. pairs.Select(pair => (pair.Observed, pair.Modelled - pair.Observed)),
        ];
        if (all.Length == 0)
            return null;
        double squares = all.Sum(pair => pair.Error * pair.Error);
        double rmse = Math.Sqrt(squares / all.Length);
        double scale = Math.Abs(reference ?? all.Average(pair => pair.Observed));
        double spread = Statistics.Variance([.. all.Select(pair => pair.Observed)]) * (all.Length - 1);
        return new Fit(
            all.Length,
            rmse,
            scale > 0 ? rmse / scale : null,
            all.Average(pair => pair.Error),
            spread > 0 ? 1 - (squares / spread) : null
        );
    }
}
