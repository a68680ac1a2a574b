using TankEdge.Process.Influent;

namespace TankEdge.Calibration.Influent;

/// <param name="GM3">Null where the flow is unknown.</param>
internal readonly record struct Modelled(double? GM3, double DryGM3, InfluentEvent Event, InfluentProcess Process);

/// <summary>Runs the influent model over a record, for any parameters and from any thread.</summary>
internal sealed class ModelRun(PlantRecord record, DryWeather dry)
{
    private readonly Input[] inputs =
    [
        .. record.Rows.Select(
            (row, at) =>
            {
                double dryM3s = dry.FlowM3s.At(row.Local.TimeOfDay);
                return new Input(
                    (at > 0 ? row.Utc - record.Rows[at - 1].Utc : record.Step).TotalSeconds,
                    row.FlowM3s ?? dryM3s,
                    dryM3s,
                    dry.GM3.At(row.Local.TimeOfDay),
                    row.IsLevelHigh is { } isHigh ? (isHigh ? 1 : 0) : null
                );
            }
        ),
    ];

    public Modelled[] Trace(InfluentParameters parameters)
    {
        InfluentModel model = new(parameters);
        var trace = new Modelled[inputs.Length];
        for (int at = 0; at < inputs.Length; at++)
        {
            double gM3 = Step(model, inputs[at]);
            trace[at] = new Modelled(
                record.Rows[at].FlowM3s is null ? null : gM3,
                inputs[at].DryGM3,
                model.Event,
                model.Process
            );
        }

        return trace;
    }

    /// <summary>Modelled less measured.</summary>
    /// <param name="targetsGM3">For the first rows; null where a row does not count, whose error is then zero.</param>
    public double[] ErrorsGM3(InfluentParameters parameters, double?[] targetsGM3)
    {
        InfluentModel model = new(parameters);
        double[] errors = new double[targetsGM3.Length];
        for (int at = 0; at < errors.Length; at++)
            errors[at] = (Step(model, inputs[at]) - targetsGM3[at]) ?? 0;
        return errors;
    }

    private static double Step(InfluentModel model, in Input input) =>
        model.Step(input.StepS, input.FlowM3s, input.DryFlowM3s, input.DryGM3, input.Filling);

    private readonly record struct Input(
        double StepS,
        double FlowM3s,
        double DryFlowM3s,
        double DryGM3,
        double? Filling
    );
}
