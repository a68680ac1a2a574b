using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// The troubles of the link that no edge can raise an alarm about, because it is silent or does not know of them.
/// </summary>
internal sealed class LinkWatch(long epoch, CoordinatorSettings settings)
{
    private const double TwinAlarmS = 900;

    private readonly Dictionary<string, double> unansweredSinceS = [];
    private readonly Dictionary<string, (long Epoch, long Number)?> echoes = [];
    private readonly Dictionary<string, long> foreignPlans = [];
    private double startedAtS = double.NaN;
    private double rivalAtS = double.NegativeInfinity;

    public CoordinatorSettings Settings { get; set; } = settings;

    public IReadOnlySet<string> Silent { get; private set; } = new HashSet<string>();

    /// <summary>Each as a name, a colon and a sentence.</summary>
    public IReadOnlyList<string> Alarms { get; private set; } = [];

    /// <summary>With each report. Just after a start, an answer to another's plan is still the predecessor's.</summary>
    public void Hear(TankReport report, double nowS)
    {
        if (report.PlanEcho is not { } echo || echo.CoordinatorEpoch == epoch)
            return;
        bool isNews = foreignPlans.TryGetValue(report.TankId, out long before) && echo.Number != before;
        foreignPlans[report.TankId] = echo.Number;
        rivalAtS = isNews && nowS - startedAtS > Settings.LeaseS ? nowS : rivalAtS;
    }

    /// <summary>After each planning step.</summary>
    /// <param name="isFresh">True if a tank's latest report is recent, and its link up.</param>
    public void Look(IEnumerable<TankContact> tanks, Func<TankContact, bool> isFresh, double nowS)
    {
        startedAtS = double.IsNaN(startedAtS) ? nowS : startedAtS;
        List<string> silent = [];
        List<string> deaf = [];
        List<string> differing = [];
        List<string> otherTanks = [];
        List<string> twins = [];
        foreach (TankContact tank in tanks)
        {
            string id = tank.Node.Id;
            CommandEcho? echo = tank.Report?.PlanEcho;
            (long Epoch, long Number)? answered = echo is null ? null : (echo.CoordinatorEpoch, echo.Number);
            bool isNews = echoes.TryGetValue(id, out var before) && answered is not null && answered != before;
            if (tank.Report is not null)
                echoes[id] = answered;
            if (tank.Report is { } report && isFresh(tank) && !HasListedOutlets(report, tank.Node))
                differing.Add(id);
            else if (isFresh(tank) && tank.Difference is { } difference)
                otherTanks.Add(difference);
            if (nowS - tank.TwinAtS < TwinAlarmS)
                twins.Add(id);
            if (nowS - Math.Max(tank.HeardAtS, tank.AwaitedSinceS ??= nowS) >= Settings.SilentAfterS)
                silent.Add(id);
            if (!isFresh(tank) || tank.Plans.Count == 0 || (isNews && echo?.Verdict != Verdict.Refused))
                unansweredSinceS.Remove(id);
            else if (!unansweredSinceS.TryAdd(id, nowS) && nowS - unansweredSinceS[id] >= Settings.LeaseS)
                deaf.Add(id);
        }

        if (!Silent.SetEquals(silent))
            Silent = silent.ToHashSet();
        deaf.RemoveAll(twins.Contains);
        List<string> alarms = [];
        if (silent.Count > 0)
        {
            alarms.Add(
                CoordinatorAlarm.Text(
                    AlarmKind.TanksSilent,
                    $"Nothing is heard from {CoordinatorAlarm.Listed(silent)}."
                )
            );
        }
        if (nowS - rivalAtS <= Settings.LeaseS)
        {
            alarms.Add(CoordinatorAlarm.Text(AlarmKind.OtherCoordinator));
        }
        else if (deaf.Count > 0)
        {
            string detail = $"Plans do not reach {CoordinatorAlarm.Listed(deaf)}, or come too late.";
            alarms.Add(CoordinatorAlarm.Text(AlarmKind.PlansNotTaken, detail));
        }

        if (differing.Count > 0)
        {
            string detail = $"The outlets of {CoordinatorAlarm.Listed(differing)} are not those in the network file.";
            alarms.Add(CoordinatorAlarm.Text(AlarmKind.OutletsDiffer, detail));
        }

        if (otherTanks.Count > 0)
        {
            alarms.Add(
                CoordinatorAlarm.Text(
                    AlarmKind.TankDiffers,
                    $"The files disagree about {CoordinatorAlarm.Listed(otherTanks)}."
                )
            );
        }
        if (twins.Count > 0)
        {
            alarms.Add(
                CoordinatorAlarm.Text(
                    AlarmKind.IdUsedTwice,
                    $"Two boxes have lately reported as {CoordinatorAlarm.Listed(twins)}."
                )
            );
        }
        Alarms = alarms;
    }

    private static bool HasListedOutlets(TankReport report, NetworkNode node)
    {
        IReadOnlyList<TankOutlet> listed = node.Tank?.Outlet.Parts ?? [];
        return report.Outlets.Count == listed.Count
            && (
                listed.Count == 0
                || !listed.Select(outlet => outlet.Id).Except(report.Outlets.Select(outlet => outlet.Id)).Any()
            );
    }
}
