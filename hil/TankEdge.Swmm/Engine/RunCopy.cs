using System.Globalization;
using System.Text;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Engine;

/// <summary>
/// Writes the model as a plan wants it run, with the files that it reads, into a temporary folder. SWMM then touches
/// nothing of the user's, and meets no path that is too long or has letters that it cannot read.
/// </summary>
internal sealed class RunCopy(RunPlan plan, ModelText text, string folder)
{
    private readonly OriginShift? shift = plan.Origin == plan.From ? null : new(plan.Origin, plan.From);

    /// <exception cref="InputException">
    /// A file that the model needs is missing, or the copy cannot be written.
    /// </exception>
    public void Write(string name)
    {
        RemoveOutput();
        ReleaseSteered();
        if (plan.Rain is { } rain)
            RedirectGauges(rain);
        shift?.DateSeries(text);
        shift?.ShiftRules(text);
        shift?.ShiftTides(text, plan.Model);
        text.Append(Options().Concat(RainRows()));
        try
        {
            CopyInputs();

            // A comment may have outgrown SWMM's longest line on its way to UTF-8.
            IEnumerable<string> lines = text.Lines.Select(line => line.Split(';', 2)[0]);
            File.WriteAllLines(Path.Combine(folder, name), lines);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                plan.Model.File.Place,
                $"The model cannot be copied for SWMM. {error.Message}",
                "Check the rights of its files, and the free space in the temporary folder."
            );
        }
    }

    private static string Invariant(FormattableString line) => line.ToString(CultureInfo.InvariantCulture);

    private static string SeriesName(int column) => Invariant($"TankEdgeRain{column + 1}");

    // Between [EVENTS] SWMM would route nothing, and its API would go on giving the last flows.
    private void RemoveOutput()
    {
        IEnumerable<InpRow> unwanted = text.Rows("REPORT")
            .Concat(text.Rows("EVENT"))
            .Concat(text.Rows("FILE").Where(row => !row.Says(0, "USE")))
            .Concat(text.Rows("OPTION").Where(row => row.Says(0, "TEMPDIR")));
        foreach (InpRow row in unwanted)
            text.Replace(row);
        const int LidReport = 8;
        foreach (InpRow row in text.Rows("LID_USAGE").Where(row => row.Words.Length > LidReport))
            text.Replace(row, LidReport, "*");
    }

    // A rule needs an action after THEN. A PID controller without gain is one that leaves the setting as it is.
    private void ReleaseSteered()
    {
        bool IsSteered(InpRow row, int index) =>
            index < row.Words.Length
            && plan.Model.Links.Find(row.Words[index]) is { } link
            && plan.Steered.Contains(link);
        foreach (InpRow row in text.Rows("PUMP").Where(row => IsSteered(row, 0)))
            text.Replace(row, row.Words.Take(5));
        bool isAction = false;
        foreach (InpRow row in text.Rows("CONTROL"))
        {
            isAction = row.Says(0, "THEN") || row.Says(0, "ELSE") || (isAction && row.Says(0, "AND"));
            if (isAction && IsSteered(row, 2))
                text.Replace(row, [.. row.Words[..3], "SETTING", "=", "PID", "0", "0", "0"]);
        }
    }

    private void RedirectGauges(GaugeColumns rain)
    {
        HashSet<string> replaced = new(StringComparer.OrdinalIgnoreCase);
        string hours = Invariant($"{rain.Series.Interval.TotalHours:0.##########}");
        foreach ((int gauge, InpRow row) in text.Rows("RAINGAGE").Index())
        {
            if (row.Says(4, "TIMESERIES"))
                replaced.Add(row.Keyword(5));
            string snowFactor = row.Word(3, "snow catch factor");
            text.Replace(row, row.Name, "INTENSITY", hours, snowFactor, "TIMESERIES", SeriesName(rain.Columns[gauge]));
        }

        // SWMM opens the file of a series that nothing uses too, and these interface files would stand in for rain.
        foreach (NamedFile input in text.Inputs)
        {
            if (input.Section == "TIMESERIES" && replaced.Contains(input.Row.Name) && !File.Exists(text.PathOf(input)))
                text.Replace(input.Row, input.Row.Name, "0", "0");
            else if (input.Section == "FILE" && input.Row.Keyword(1) is "RAINFALL" or "RUNOFF" or "RDII")
                text.Replace(input.Row);
        }
    }

    private void CopyInputs()
    {
        Dictionary<string, string> copies = [];
        ProblemList problems = new();
        foreach (NamedFile input in text.Inputs)
        {
            string path = text.PathOf(input);
            if (!File.Exists(path))
            {
                problems.Error(
                    input.Row.Place,
                    $"There is no file {Problem.Quote(input.Name)}, which SWMM needs.",
                    "Put it beside the model, or correct its name."
                );
                continue;
            }

            if (copies.TryAdd(path, Invariant($"input{copies.Count}.dat")))
                Copy(input, path, Path.Combine(folder, copies[path]));
            text.Replace(input.Row, input.Index, copies[path]);
        }

        problems.ThrowIfErrors();
    }

    // The name of a rain station must be in the same encoding as in the model's copy.
    private void Copy(NamedFile input, string path, string copy)
    {
        string Text() => SourceFile.Read(path, InpFile.BytesMax).Text;
        if (input.Section == "TIMESERIES")
            File.WriteAllText(copy, shift?.DateSeries(Text(), path) ?? Text());
        else if (input.Section == "RAINGAGE" && text.Rows("RAINGAGE").Any(row => !Ascii.IsValid(row.Keyword(6))))
            File.WriteAllText(copy, Text());
        else
            File.WriteAllBytes(copy, File.ReadAllBytes(path));
    }

    // A later option replaces an earlier one. Runs go in parallel, so each takes one thread.
    private IEnumerable<string> Options()
    {
        yield return "[OPTIONS]";
        yield return "THREADS 1";
        foreach (
            (string name, DateTime time) in new[]
            {
                ("START", plan.From),
                ("REPORT_START", plan.From),
                ("END", plan.To),
            }
        )
        {
            yield return Invariant($"{name}_DATE {time:MM/dd/yyyy}");
            yield return Invariant($"{name}_TIME {time:HH:mm:ss}");
        }
    }

    private IEnumerable<string> RainRows()
    {
        if (plan.Rain is not ({ } series, { } columns))
            yield break;
        yield return "[TIMESERIES]";
        long before = (long)Math.Floor((plan.From - series.FirstStart) / series.Interval);
        DateTime first = series.FirstStart.AddTicks(before * series.Interval.Ticks);
        int[] used = [.. columns.Distinct()];
        double[] beforeMm = new double[series.Gauges.Count];
        double[] afterMm = new double[series.Gauges.Count];
        series.TotalsMmBefore(first, beforeMm);
        for (DateTime time = first; time < plan.To; time += series.Interval)
        {
            series.TotalsMmBefore(time + series.Interval, afterMm);
            foreach (int column in used)
            {
                double depth = column < 0 ? 0 : (afterMm[column] - beforeMm[column]) / plan.Model.Units.RainMm;
                if (depth > 0 || time == first)
                {
                    yield return Invariant(
                        $"{SeriesName(column)} {time:MM/dd/yyyy HH:mm:ss} {depth / series.Interval.TotalHours:G9}"
                    );
                }
            }

            afterMm.CopyTo(beforeMm, 0);
        }
    }
}
