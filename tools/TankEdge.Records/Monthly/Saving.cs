using TankEdge.Core.Networks;

namespace TankEdge.Records.Monthly;

/// <summary>What one place spilled in a replay of the records, and what it would have with fixed throttles.</summary>
public sealed record PlaceSaving(string Id, double OperatedM3, double FixedM3);

/// <summary>How far the saving moves if one thing is not as it was assumed.</summary>
public sealed record SavingDoubt(string Cause, double ErrorM3);

/// <summary>What control has kept out of the water, against fixed throttles on the same inflows.</summary>
/// <param name="Places">The tanks, and any other place at which the two differ.</param>
public sealed record Saving(IReadOnlyList<PlaceSaving> Places, IReadOnlyList<SavingDoubt> Doubts)
{
    private static readonly (string Cause, Assumptions Less, Assumptions More)[] Trials =
    [
        ("The inflow during spills is 30 % off", new(Spill: 0.7), new(Spill: 1.3)),
        ("The tanks' volumes are 10 % off", new(Volume: 0.9), new(Volume: 1.1)),
        ("The recorded outflows are 10 % off", new(Flow: 0.9), new(Flow: 1.1)),
        ("The fixed throttles pass 5 % more or less", new(Throttle: 0.95), new(Throttle: 1.05)),
    ];

    public double OperatedM3 => Places.Sum(place => place.OperatedM3);

    public double FixedM3 => Places.Sum(place => place.FixedM3);

    /// <summary>Negative if control spilled more.</summary>
    public double SavedM3 => FixedM3 - OperatedM3;

    /// <summary>Either way. The doubts are taken to be independent, so their squares add.</summary>
    public double ErrorM3 => Math.Sqrt(Doubts.Sum(doubt => doubt.ErrorM3 * doubt.ErrorM3));

    /// <summary>Null if the samples cover less than half of the tanks' time.</summary>
    /// <param name="courses">By node index; null where there is no tank.</param>
    /// <param name="firstCounted">The steps before it only fill the tanks.</param>
    internal static Saving? Of(Network network, TankCourse?[] courses, DateTime from, int firstCounted, int steps)
    {
        int counted = steps - firstCounted;
        int[] unknown =
        [
            .. courses
                .OfType<TankCourse>()
                .Select(course => Enumerable.Range(firstCounted, counted).Count(step => !course.IsKnown(step))),
        ];
        if (unknown.Average() >= counted / 2.0)
            return null;

        CatchmentInflows inflows = new(network, courses, from, steps);
        double[] gains = [.. network.Nodes.Select(_ => 1.0)];
        (TwinReplay Replay, double[] SavedM3) Run(Assumptions assumed)
        {
            TwinReplay replay = new(network, courses, inflows, gains, assumed);
            return (replay, replay.Run(firstCounted, steps));
        }

        gains = Run(new Assumptions()).Replay.FittedGains;
        (TwinReplay best, double[] savedM3) = Run(new Assumptions());
        double ShiftM3(Assumptions assumed) => Math.Abs(Run(assumed).Replay.SavedM3 - best.SavedM3);
        return new Saving(
            [.. PlacesOf(network, best)],
            [
                .. Trials.Select(trial => new SavingDoubt(
                    trial.Cause,
                    Math.Max(ShiftM3(trial.Less), ShiftM3(trial.More))
                )),
                new SavingDoubt(
                    "A storm fell in the time without records",
                    Math.Max(GreatestM3(savedM3, unknown.Max()), UnseenM3(network, courses, firstCounted, steps))
                ),
            ]
        );
    }

    // Where no tank has a record, the rain is unknown too. In one storm, control can move no more than its tanks hold,
    // and no faster than its outlets can open or shut.
    private static double UnseenM3(Network network, TankCourse?[] courses, int firstCounted, int steps)
    {
        int blind = Enumerable
            .Range(firstCounted, steps - firstCounted)
            .Count(step => courses.All(course => course?.IsKnown(step) != true));
        return network.Nodes.Sum(node =>
            node.Tank is { Controlled: true } tank
                ? Math.Min(
                    tank.Storage.CapacityM3,
                    tank.Outlet.CapacityM3sAt(tank.Storage.DepthM) * blind * TankCourse.StepS
                )
                : 0
        );
    }

    // The most that was saved or lost in any so many steps.
    private static double GreatestM3(double[] savedM3, int steps) =>
        savedM3.Select((soFarM3, step) => Math.Abs(soFarM3 - savedM3.ElementAtOrDefault(step - steps))).Max();

    private static IEnumerable<PlaceSaving> PlacesOf(Network network, TwinReplay replay) =>
        network
            .Nodes.Select(node => (node.Id, IsTank: node.Tank is not null))
            .Append((Id: Network.Plant, IsTank: false))
            .Select(
                (place, node) =>
                    (
                        place.IsTank,
                        Saving: new PlaceSaving(place.Id, replay.Operated.SpilledM3[node], replay.Fixed.SpilledM3[node])
                    )
            )
            .Where(place => place.IsTank || place.Saving.OperatedM3 != place.Saving.FixedM3)
            .Select(place => place.Saving);
}
