using TankEdge.Process;

namespace TankEdge.Planning.Goals;

/// <summary>One variable of a search.</summary>
/// <param name="SampledMax">Random starts lie between the lower bound and this.</param>
/// <param name="FirstStep">The pattern's size at first. It halves whenever no move helps.</param>
/// <param name="Group">Variables of one group also move in pairs, one up and one down, which keeps their sum.</param>
internal readonly record struct Axis(double Min, double Max, double SampledMax, double FirstStep, int Group);

/// <summary>
/// Maximises without derivatives. It takes the best of the given starts and of a Latin hypercube sample, and polls a
/// shrinking pattern around it. It stops on a count of evaluations, so the same seed gives the same answer on any
/// machine.
/// </summary>
internal sealed class PatternSearch(RandomSource random, int samples, int evaluationsMax)
{
    private const int Halvings = 7;

    // A smaller gain is not worth moving a valve for.
    private const double GainMin = 1e-6;

    /// <summary>Of the latest search.</summary>
    public int Evaluations { get; private set; }

    /// <param name="starts">At least one. The first wins a tie.</param>
    /// <param name="deadline">Ends the search with the best so far.</param>
    public double[] Maximise(
        Axis[] axes,
        IEnumerable<double[]> starts,
        Func<double[], double> score,
        CancellationToken deadline = default
    )
    {
        Evaluations = 0;
        double[] best = [];
        double bestScore = double.NegativeInfinity;
        foreach (double[] start in starts.Concat(LatinHypercube(axes)).Take(evaluationsMax))
        {
            double[] point = [.. start.Zip(axes, (value, axis) => Math.Clamp(value, axis.Min, axis.Max))];
            Evaluations++;
            if (score(point) is var found && (best.Length == 0 || found > bestScore + GainMin))
            {
                best = point;
                bestScore = found;
            }
        }

        bool Moves(int axis, double step, int partner)
        {
            double was = best[axis];
            double partnerWas = best[partner];
            double moved = Math.Clamp(was + step, axes[axis].Min, axes[axis].Max) - was;
            if (moved == 0 || Evaluations >= evaluationsMax || deadline.IsCancellationRequested)
                return false;
            best[partner] = Math.Clamp(partnerWas - moved, axes[partner].Min, axes[partner].Max);
            best[axis] = was + moved;
            Evaluations++;
            if (score(best) is var found && found > bestScore + GainMin)
            {
                bestScore = found;
                return true;
            }

            best[axis] = was;
            best[partner] = partnerWas;
            return false;
        }

        ILookup<int, int> byGroup = Enumerable.Range(0, axes.Length).ToLookup(axis => axes[axis].Group);
        var groups = byGroup.ToDictionary(group => group.Key, group => group.ToArray());
        for (int halving = 0; halving <= Halvings; halving++)
        {
            // Each size may use its share of what is left, so that a small budget still ends on a fine pattern.
            int until = Evaluations + ((evaluationsMax - Evaluations) / (Halvings + 1 - halving));
            for (bool hasMoved = true; hasMoved && Evaluations < until; )
            {
                hasMoved = false;
                foreach (int axis in Shuffled(axes.Length))
                {
                    double step = Math.ScaleB(axes[axis].FirstStep, -halving);
                    int[] group = groups[axes[axis].Group];
                    int partner = group[(int)(random.Fraction() * group.Length)];
                    hasMoved |= Moves(axis, step, axis) || Moves(axis, -step, axis);
                    hasMoved |= partner != axis && (Moves(axis, step, partner) || Moves(axis, -step, partner));
                }
            }
        }

        return best;
    }

    /// <summary>Each axis is cut into as many slices as there are samples, and each slice is used once.</summary>
    internal IEnumerable<double[]> LatinHypercube(Axis[] axes)
    {
        int[][] slices = [.. axes.Select(_ => Shuffled(samples))];
        for (int sample = 0; sample < samples; sample++)
        {
            yield return
            [
                .. axes.Select(
                    (axis, index) =>
                        axis.Min
                        + ((axis.SampledMax - axis.Min) * (slices[index][sample] + random.Fraction()) / samples)
                ),
            ];
        }
    }

    private int[] Shuffled(int count)
    {
        int[] order = new int[count];
        for (int next = 0; next < count; next++)
        {
            int place = (int)(random.Fraction() * (next + 1));
            order[next] = order[place];
            order[place] = next;
        }

        return order;
    }
}

/// <param name="Samples">The size of the Latin hypercube sample.</param>
internal sealed record SearchSettings(int EvaluationsMax, int Samples = 8, int Seed = 1)
{
    public PatternSearch Start(string purpose) => new(new RandomSource(Seed, purpose), Samples, EvaluationsMax);
}
