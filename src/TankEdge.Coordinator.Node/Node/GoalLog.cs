using System.Globalization;
using TankEdge.Core.Records;
using TankEdge.Planning.Goals;

namespace TankEdge.Coordinator.Node;

/// <summary>The decisions about one subject so far. The property names are those of the command line's JSON.</summary>
/// <param name="Satisfaction">The mean over the decisions; so is each goal's.</param>
public sealed record GoalSummary(long Decisions, double Satisfaction, IReadOnlyDictionary<string, double> Goals);

/// <summary>
/// Keeps how decisions met their goals: the latest, the means, and each one as a record of the history.
/// </summary>
internal sealed class GoalLog
{
    private readonly OrderedDictionary<string, Tally> tallies = [];

    public IReadOnlyList<Judgement> Latest => [.. tallies.Values.Select(tally => tally.Latest)];

    public IReadOnlyDictionary<string, GoalSummary> Summaries =>
        tallies.ToDictionary(
            subject => subject.Key,
            subject => new GoalSummary(
                subject.Value.Count,
                subject.Value.Sum / subject.Value.Count,
                subject.Value.Sums.ToDictionary(goal => goal.Key, goal => goal.Value / subject.Value.Count)
            )
        );

    /// <summary>
    /// The state is the overall satisfaction. The text has name=satisfaction for each goal, in brackets if it is only
    /// watched.
    /// </summary>
    public static JournalRecord ToRecord(Judgement judgement, double uptimeS) =>
        new()
        {
            Kind = RecordKind.Decision,
            Utc = judgement.Utc,
            UptimeS = uptimeS,
            Subject = judgement.Subject,
            State = judgement.Satisfaction.ToString("0.###", CultureInfo.InvariantCulture),
            Text = string.Join(
                ' ',
                judgement.Goals.Select(goal =>
                    FormattableString.Invariant(
                        $"{(goal.IsPursued ? goal.Goal : $"({goal.Goal})")}={goal.Satisfaction:0.###}"
                    )
                )
            ),
        };

    public static Judgement FromRecord(JournalRecord record)
    {
        static double Degree(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double degree) && degree is >= 0 and <= 1
                ? degree
                : 0;
        return new Judgement(
            record.Subject,
            record.Utc,
            Degree(record.State),
            [
                .. record
                    .Text.Split(' ')
                    .Select(goal => goal.Split('='))
                    .Where(pair => pair.Length == 2)
                    .Select(pair => new GoalOutcome(pair[0].Trim('(', ')'), Degree(pair[1]), !pair[0].StartsWith('('))),
            ]
        );
    }

    public void Add(Judgement judgement)
    {
        Tally tally = tallies.GetValueOrDefault(judgement.Subject)
            ?? (tallies[judgement.Subject] = new Tally(judgement));
        tally.Latest = judgement;
        tally.Count = tally.Count + 1;
        tally.Sum = tally.Sum + judgement.Satisfaction;
        foreach (GoalOutcome goal in judgement.Goals)
            tally.Sums[goal.Goal] = tally.Sums.GetValueOrDefault(goal.Goal) + goal.Satisfaction;
    }

    private sealed class Tally(Judgement first)
    {
        public Judgement Latest { get; set; } = first;

        public long Count { get; set; }

        public double Sum { get; set; }

        public OrderedDictionary<string, double> Sums { get; } = [];
    }
}
