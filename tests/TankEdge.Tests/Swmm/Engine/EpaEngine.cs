using TankEdge.Files;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Tests.Swmm.Engine;

/// <summary>EPA SWMM's engine, which is no part of this repository.</summary>
internal static class EpaEngine
{
    /// <summary>The test is skipped unless the variable TANKEDGE_SWMM names the library.</summary>
    public static SwmmLibrary Library
    {
        get
        {
            string? file = Environment.GetEnvironmentVariable("TANKEDGE_SWMM");
            Assert.SkipWhen(string.IsNullOrEmpty(file), "TANKEDGE_SWMM does not name EPA SWMM 5.2's shared library.");
            return new SwmmLibrary(file);
        }
    }

    public static InpModel Read(SourceFile file) => InpModel.Read(file);

    public static InpModel Read(string text) => Read(SourceFile.FromText("model.inp", text));

    public static RunPlan OwnPeriod(InpModel model) => new(model, model.Start, model.End);

    public static ModelState Run(RunPlan plan)
    {
        using SwmmEngine engine = new(plan, Library);
        engine.RunUntil(plan.To);
        return engine.State;
    }
}
