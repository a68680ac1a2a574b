using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;

namespace TankEdge.Control.Strategies;

/// <summary>One tank under a fuzzy controller, whose variables are tied to the tank by their names.</summary>
internal sealed class FuzzyStrategy : IStrategy
{
    private readonly ControlSettings settings;
    private readonly Estimates estimates;
    private readonly FuzzySystem system;
    private readonly FuzzyEvaluator evaluator;
    private readonly Source[] sources;
    private readonly double[] values;
    private readonly bool setsOpening;

    public FuzzyStrategy(ControlSettings settings, FuzzySystem system, Estimates estimates, ProblemList problems)
    {
        this.settings = settings;
        this.system = system;
        this.estimates = estimates;
        evaluator = new FuzzyEvaluator(system);
        sources = [.. system.InputVariables.Select(input => Bind(input, problems))];
        values = new double[sources.Length];
        FuzzyVariable output = system.OutputVariables[0];
        setsOpening = output.Name.Equals("opening", StringComparison.OrdinalIgnoreCase);
        if (
            system.OutputVariables.Length > 1
            || !(setsOpening || output.Name.Equals("outflow", StringComparison.OrdinalIgnoreCase))
        )
        {
            problems.Error(
                output.Place,
                "A tank's controller has one output.",
                "Call it 'opening' (0 to 1) or 'outflow' (0 to 1 of the autonomous ceiling)."
            );
        }
        else if (output.Range?.Max > 2 || output.Terms.Exists(term => term.Coefficients is [> 2]))
        {
            problems.Error(
                output.Place,
                "The output goes far beyond 1.",
                "Scale it from 0 to 1, not in per cent or L/s."
            );
        }
    }

    private enum Source
    {
        /// <summary>0 to 1, by volume.</summary>
        Filling,

        /// <summary>In m.</summary>
        Level,

        /// <summary>The change of filling in an hour, at the present inflow and outflow.</summary>
        Rise,

        /// <summary>In autonomous ceilings.</summary>
        Inflow,

        /// <summary>In mm/h.</summary>
        Rain,

        /// <summary>The filling of the next tank.</summary>
        Downstream,
    }

    public bool TryDecide(Situation seen, double levelM, out SetPoint setPoint)
    {
        setPoint = default;
        for (int input = 0; input < values.Length; input++)
        {
            if (!Read(sources[input], seen, levelM).TryGet(out values[input]))
                return false;
        }

        evaluator.Evaluate(values);
        if (!evaluator.Output(0).TryGet(out double share))
            return false;
        int strongest = 0;
        for (int rule = 1; rule < evaluator.Strengths.Length; rule++)
            strongest = evaluator.Strengths[rule] > evaluator.Strengths[strongest] ? rule : strongest;
        Reason reason = new(ReasonCode.Fuzzy, evaluator.Strengths[strongest], system.Rules[strongest].Text);
        share = Math.Clamp(share, 0, 1);
        setPoint = setsOpening
            ? SetPoint.Opening(share, reason)
            : SetPoint.Outflow(share * settings.Tank.AutonomousCeilingM3s, reason);
        return true;
    }

    public void Keep(StateArchive archive) => evaluator.Keep(archive.Part("fuzzy"));

    private Source Bind(FuzzyVariable input, ProblemList problems)
    {
        bool hasGauge = settings.Has(Input.RainTotal);
        if (!Names.TryParse(input.Name, out Source source))
        {
            problems.Error(
                input.Place,
                $"A tank has no input {Problem.Quote(input.Name)}.",
                Spelling.Suggest(input.Name, Names.All<Source>())
            );
        }
        else if (source == Source.Rain && !hasGauge)
        {
            problems.Error(
                input.Place,
                $"{settings.TankId} has no rain gauge.",
                "Wire the input rainTotal, or do without this variable."
            );
        }
        else if (source == Source.Downstream && !settings.SeesDownstream)
        {
            problems.Error(
                input.Place,
                $"{settings.TankId} cannot tell how full the next tank is.",
                "Describe it under 'downstream', and wire rainTotal or downstreamLevel."
            );
        }

        return source;
    }

    private Reading Read(Source source, Situation seen, double levelM) =>
        source switch
        {
            Source.Filling => Reading.Of(settings.Tank.Storage.FillingAt(levelM)),
            Source.Level => seen.LevelM,
            Source.Rise => Reading.Of(
                (
                    (estimates.Inflow.InflowM3s.OrNull() - seen.OutflowM3s.OrNull())
                    * 3600
                    / settings.Tank.Storage.CapacityM3
                ) ?? double.NaN
            ),
            Source.Inflow => estimates.Inflow.InflowM3s.Times(1 / settings.Tank.AutonomousCeilingM3s),
            Source.Rain => seen.RainMm.IsGood ? Reading.Of(estimates.Inflow.RainMmPerS * 3600) : seen.RainMm,
            _ => estimates.Downstream?.Filling ?? default,
        };
}
