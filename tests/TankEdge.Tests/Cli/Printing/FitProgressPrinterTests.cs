using Microsoft.Extensions.Time.Testing;
using TankEdge.Calibration;
using TankEdge.Calibration.Peaks;
using TankEdge.Cli.Printing;

namespace TankEdge.Tests.Cli.Printing;

public sealed class FitProgressPrinterTests
{
    [Fact]
    public void A_line_follows_each_three_seconds_and_names_an_undetermined_key_once()
    {
        using StringWriter errors = new() { NewLine = "\n" };
        FakeTimeProvider clock = new();
        FitProgressPrinter printer = new(errors, clock);
        UndeterminedKey[] keys = [new("stormMm", UndeterminedCause.NoEffect, [])];
        void After(double seconds, FitProgress progress)
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            printer.Print("Fitting", progress);
        }

        After(2, new FitProgress(20, 0, 300, null, []));
        After(1, new FitProgress(30, 0, 300, null, []));
        After(3, new FitProgress(200, 12, 300, 2.5, keys));
        After(1, new FitProgress(208, 13, 300, 2.5, keys));
        After(2, new FitProgress(280, 22, 300, 1.25, keys));

        Assert.Equal(
            """
            Fitting: searching for the best values; 30 model runs in 3 s.
            Fitting: generation 12 of at most 300, R-hat 2.50; 200 model runs in 6 s.
            The observations do not determine stormMm.
            Fitting: generation 22 of at most 300, R-hat 1.25; 280 model runs in 9 s.

            """,
            errors.ToString()
        );
    }
}
