using TankEdge.Files;
using TankEdge.Swmm;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Tests.Swmm.Water;

/// <summary>Reads small models, and sums the water that enters them.</summary>
internal static class WaterModel
{
    /// <summary>A hectare that sheds all its rain within minutes, to the node Out, on 3 June 2024.</summary>
    public const string Roof = """
        [OPTIONS]
        FLOW_UNITS CMS
        START_DATE 06/03/2024
        END_DATE 06/04/2024
        WET_STEP 0:01:00
        [OUTFALLS]
        Out 0 FREE
        [SUBCATCHMENTS]
        Roof G Out 1 100 1000 5 0
        [SUBAREAS]
        Roof 0.01 0.1 0 0 100 OUTLET

        """;

    /// <summary>The roof under 10 mm, which fall from one to two o'clock.</summary>
    public const string Shower = Roof + "[RAINGAGES]\nG VOLUME 1:00 1 TIMESERIES rain\n[TIMESERIES]\nrain 1:00 10\n";

    public static readonly DateTime Start = new(2024, 6, 3, 0, 0, 0, DateTimeKind.Utc);

    public static InpModel Of(string text) => Read(SourceFile.FromText("model.inp", text));

    public static InpModel At(string path) => Read(SourceFile.Read(path, InpFile.BytesMax));

    public static RunPlan OwnRun(this InpModel model) => new(model, model.Start, model.End);

    /// <summary>By node, in steps of irregular length.</summary>
    /// <param name="before">Called with the start of each step.</param>
    public static double[] VolumesM3(
        this RunPlan plan,
        Action<Inflows, DateTime>? before = null,
        ModelState? state = null
    )
    {
        ReadOnlySpan<double> stepsS = [60, 7.5, 300, 1, 231.5];
        Inflows inflows = new(plan, state);
        double[] flowsM3s = new double[plan.Model.Nodes.All.Count];
        double[] volumesM3 = new double[flowsM3s.Length];
        DateTime now = plan.From;
        for (int step = 0; now < plan.To; step++)
        {
            double stepS = Math.Min(stepsS[step % stepsS.Length], (plan.To - now).TotalSeconds);
            before?.Invoke(inflows, now);
            inflows.Step(now, stepS, flowsM3s);
            for (int node = 0; node < flowsM3s.Length; node++)
                volumesM3[node] += flowsM3s[node] * stepS;
            now = now.AddSeconds(stepS);
        }

        return volumesM3;
    }

    private static InpModel Read(SourceFile file)
    {
        Notes notes = new();
        return InpModel.Read(new InpFile(file, notes), notes);
    }
}
