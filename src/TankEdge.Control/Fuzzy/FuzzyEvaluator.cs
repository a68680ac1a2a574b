using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Fuzzy;

/// <summary>Evaluates one fuzzy system again and again without allocating. Not thread-safe.</summary>
public sealed class FuzzyEvaluator(FuzzySystem system)
{
    // fuzzylite's threshold: a Gaussian's far tail does not count as firing.
    private const double FiringMin = 1e-6;

    private readonly double[] values = new double[system.InputVariables.Length];
    private readonly double[] strengths = new double[system.Rules.Length];
    private readonly OutputSet[] sets = [.. system.OutputVariables.Select(output => new OutputSet(output))];
    private readonly double[] results = [.. system.OutputVariables.Select(_ => double.NaN)];

    /// <summary>How strongly each rule fired in the latest evaluation, its weight included.</summary>
    public ReadOnlySpan<double> Strengths => strengths;

    /// <summary>Unknown if no rule fired and the file gives no default.</summary>
    public Reading Output(int index) => Reading.Of(results[index]);

    /// <param name="inputs">Finite values, in the order of <see cref="FuzzySystem.Inputs"/>.</param>
    public void Evaluate(ReadOnlySpan<double> inputs)
    {
        for (int input = 0; input < values.Length; input++)
            values[input] = Locked(system.InputVariables[input], inputs[input]);
        foreach (OutputSet set in sets)
            set.Clear();
        for (int index = 0; index < strengths.Length; index++)
        {
            FuzzyRule rule = system.Rules[index];
            double degree = DegreeOf(rule.Condition, rule.Block);
            strengths[index] = 0;
            foreach ((int output, int term, double weight) in rule.Conclusions)
            {
                if (degree * weight < FiringMin)
                    continue;
                sets[output].Add(term, degree * weight, rule.Block.Activation);
                strengths[index] = Math.Max(strengths[index], degree * weight);
            }
        }

        for (int output = 0; output < sets.Length; output++)
        {
            FuzzyVariable variable = system.OutputVariables[output];
            double idle = variable.KeepsPrevious && !double.IsNaN(results[output]) ? results[output] : variable.Default;
            results[output] = Locked(variable, sets[output].Defuzzify(values) ?? idle);
        }
    }

    internal void Keep(StateArchive archive) => archive.Keep("results", results.AsSpan());

    private static double Locked(FuzzyVariable variable, double value) =>
        variable is { LocksRange: true, Range: var (min, max) } ? Math.Clamp(value, min, max) : value;

    private double DegreeOf(FuzzyCondition condition, RuleBlock block)
    {
        if (condition is not FuzzyJoin join)
        {
            return condition is FuzzyIs test
                ? test.Degree(values[test.Input])
                : 1 - DegreeOf(((FuzzyNot)condition).Inner, block);
        }

        Norm norm = (join.IsAnd ? block.And : block.Or) ?? Norm.Min;
        double degree = DegreeOf(join.Parts[0], block);
        for (int part = 1; part < join.Parts.Length; part++)
            degree = norm.Apply(degree, DegreeOf(join.Parts[part], block));
        return degree;
    }
}
