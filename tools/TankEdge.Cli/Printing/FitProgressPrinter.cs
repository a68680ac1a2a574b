using TankEdge.Calibration;

namespace TankEdge.Cli.Printing;

/// <summary>
/// Tells how far a fit has come, in lines that suit a log as well as a screen. A fit ends when it has converged, so
/// there is no share done to draw as a bar. A quick fit prints nothing.
/// </summary>
/// <param name="clock">Null prints nothing.</param>
internal sealed class FitProgressPrinter(TextWriter errors, TimeProvider? clock)
{
    private static readonly TimeSpan PauseMin = TimeSpan.FromSeconds(3);

    private readonly long began = clock?.GetTimestamp() ?? 0;
    private TimeSpan next = PauseMin;
    private string undetermined = "";

    public void Print(string title, FitProgress progress)
    {
        TimeSpan elapsed = clock?.GetElapsedTime(began) ?? TimeSpan.Zero;
        if (elapsed < next)
            return;

        // The pauses grow, so that a fit of hours leaves a page of lines.
        next = elapsed + (elapsed / 8 > PauseMin ? elapsed / 8 : PauseMin);
        string stage =
            progress.Generation == 0
                ? "searching for the best values"
                : $"generation {progress.Generation:N0} of at most {progress.GenerationsMax:N0}";
        string rHat = progress.RHat is { } highest ? $", R-hat {PosteriorPrinter.RHat(highest)}" : "";
        errors.WriteLine($"{title}: {stage}{rHat}; {progress.Runs:N0} model runs in {elapsed.TotalSeconds:N0} s.");

        // Whoever waits for a slow model may rather stop now, and begin again without these.
        string names = string.Join(", ", progress.Undetermined.Select(key => key.Name));
        if (names.Length > 0 && names != undetermined)
            errors.WriteLine($"The observations do not determine {names}.");
        undetermined = names;
    }

    /// <summary>Announces a later stage, if the fit has been slow enough to report.</summary>
    public void Announce(string stage)
    {
        if (next > PauseMin)
            errors.WriteLine(stage);
    }
}
