using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using TankEdge.Calibration;
using TankEdge.Calibration.Scenarios;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE")
        {
            Description = "A calibration file: the scenario, the keys to fit, and what was observed.",
        };
        Option<string> output = new("--out")
        {
            HelpName = "FILE",
            Description = "Write the fitted scenario, beside the one that it comes from.",
        };
        Option<long?> generations = Options.Whole(
            "--generations",
            "N",
            "The budget, instead of the file's: sampling ends after this many, if it has not converged.",
            DreamSettings.GenerationsMin,
            100_000
        );
        Option<bool> force = new("--force") { Description = "Replace the files of an earlier fit." };
        Option<bool> json = Options.Json();
        Command command = new("calibrate", "Fit a scenario to a detailed model's results or to measurements.")
        {
            file,
            output,
            generations,
            force,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            string? outPath = parsed.GetValue(output);
            (CalibrationJob job, IReadOnlyList<LoggedSource> inputs) = SourceLog.During(() =>
                CalibrationFile.Read(SourceFile.Read(parsed.GetRequiredValue(file)), problems)
            );
            ScenarioCalibration calibration = new(job, problems);

            // A wrong --out should not show only after the sampling.
            foreach ((string path, _) in outPath is null ? [] : calibration.Files(new double[job.Keys.Count], outPath))
                CheckFree(path, inputs, parsed.GetValue(force));
            terminal.PrintWarnings(problems);
            DreamSettings sampling = job.Sampling with
            {
                GenerationsMax = (int?)parsed.GetValue(generations) ?? job.Sampling.GenerationsMax,
            };
            FitProgressPrinter printer = new(terminal.Errors, terminal.Clock);
            Posterior posterior = calibration.Sample(sampling, progress => printer.Print("Fitting", progress));
            IReadOnlyList<(string Path, string Text)> files = outPath is null
                ? []
                : calibration.Files(posterior.Best, outPath);
            printer.Announce("Running every period with the first guess and with the best values.");
            IReadOnlyDictionary<string, PeriodFit> periods = calibration.Validate(posterior.Best);
            if (parsed.GetValue(json))
                terminal.PrintJson(ToJson(job, posterior, periods, files));
            else
                Print(terminal, job, posterior, periods);
            foreach ((string path, string text) in files)
            {
                OutputFile.Write(path, writer => writer.Write(text));
                terminal.Errors.WriteLine($"Wrote {path}.");
            }
        });
        return command;
    }

    private static void CheckFree(string path, IReadOnlyList<LoggedSource> inputs, bool mayReplace)
    {
        OutputFile.Check(path);
        if (inputs.Any(input => !input.IsBuiltIn && Path.GetFullPath(input.File.Name) == Path.GetFullPath(path)))
        {
            throw new InputException(
                new Place(path),
                "The fit would replace one of its own inputs.",
                "Give --out another name."
            );
        }

        if (File.Exists(path) && !mayReplace)
            throw new InputException(new Place(path), "This file exists.", "Give --out another name, or add --force.");
    }

    // With those that are dropped already, so that the list can replace the job's.
    private static IEnumerable<string> KeysToDrop(CalibrationJob job, Posterior posterior) =>
        job.Dropped.Concat(posterior.Undetermined.Select(key => key.Name));

    private static JsonObject ToJson(
        CalibrationJob job,
        Posterior posterior,
        IReadOnlyDictionary<string, PeriodFit> periods,
        IReadOnlyList<(string Path, string Text)> files
    )
    {
        JsonObject json = JsonSerializer.SerializeToNode(PosteriorPrinter.ToJson(posterior), Terminal.Json)?.AsObject()
            ?? [];
        json["drop"] = JsonSerializer.SerializeToNode(KeysToDrop(job, posterior), Terminal.Json);
        json["periods"] = JsonSerializer.SerializeToNode(periods, Terminal.Json);
        json["files"] = JsonSerializer.SerializeToNode(files.Select(fitted => fitted.Path), Terminal.Json);
        return json;
    }

    private static void Print(
        Terminal terminal,
        CalibrationJob job,
        Posterior posterior,
        IReadOnlyDictionary<string, PeriodFit> periods
    )
    {
        PosteriorPrinter.Print(terminal, posterior);
        if (posterior.Undetermined.Count == posterior.Parameters.Count)
        {
            terminal.Output.WriteLine("No key is determined. Widen the ranges, or observe what these keys change.");
        }
        else if (posterior.Undetermined.Count > 0)
        {
            terminal.Output.WriteLine("To keep the scenario's values for those, put this in the job and fit again:");
            terminal.Output.WriteLine("drop:");
            foreach (string name in KeysToDrop(job, posterior))
                terminal.Output.WriteLine($"  - {name}");
        }

        foreach ((string name, PeriodFit period) in periods)
        {
            string heading = $"{name} ({(period.HeldOut ? "held out" : "fitted")})";
            if (period.Total is { } total)
            {
                Table table = Terminal.NewTable(heading, "Observed m³", "Before m³", "After m³", "Error after");
                foreach ((string id, OverflowFit fit) in period.Locations.Append(new("All", total)))
                {
                    table.AddRow(
                        Terminal.Cells(
                            id,
                            $"{fit.ObservedM3:N0}",
                            $"{fit.BeforeM3:N0}",
                            $"{fit.AfterM3:N0}",
                            fit.ObservedM3 > 0 ? $"{(fit.AfterM3 / fit.ObservedM3) - 1:+0.0 %;-0.0 %}" : ""
                        )
                    );
                }

                terminal.Screen().Write(table);
            }

            if (period.Series.Count > 0)
            {
                PosteriorPrinter.Print(
                    terminal,
                    heading,
                    period.Series.SelectMany(fit =>
                        ((string, Fit?)[])[($"{fit.Figure} before", fit.Before), ($"{fit.Figure} after", fit.After)]
                    )
                );
            }
        }
    }
}
