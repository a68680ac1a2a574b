using System.Net;
using TankEdge.CallOut.Settings;
using TankEdge.Control.Rules;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;
using TankEdge.Planning;
using TankEdge.Planning.Capacity;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Planning.Goals;
using TankEdge.Planning.Predictive;
using TankEdge.Storage.History;

namespace TankEdge.Coordinator.Networks;

/// <summary>All that a network file says.</summary>
public sealed record CoordinatorSettings(Network Network)
{
    public NetworkStrategy Strategy { get; init; }

    public double StepS { get; init; } = 300;

    public double LeaseS { get; init; } = 900;

    /// <summary>A tank whose latest report is older than this is planned around.</summary>
    public double SilentAfterS { get; init; } = 300;

    public EqualFillingSettings EqualFilling { get; init; } = new();

    public PredictiveSettings Predictive { get; init; } = new();

    /// <summary>A plain rain file that another program keeps up to date with a forecast.</summary>
    public string? ForecastFile { get; init; }

    /// <summary>Null unless the file asks for a live forecast.</summary>
    public FeedSettings? ForecastFeed { get; init; }

    /// <summary>For <see cref="NetworkStrategy.NetworkRules"/>.</summary>
    public RuleSet? Rules { get; init; }

    /// <summary>Null runs the embedded broker.</summary>
    public BrokerAccess? Broker { get; init; }

    public IPEndPoint EmbeddedBrokerListensOn { get; init; } = new(IPAddress.Loopback, 1883);

    public BrokerSecurity? BrokerSecurity { get; init; }

    public HistorySettings History { get; init; } = new("history");

    public StatusSettings Status { get; init; } = StatusSettings.OfCoordinator;

    /// <summary>The network file, and the files that it names.</summary>
    public IReadOnlyList<string> SourcePaths { get; init; } = [];

    /// <summary>Null while the server is off.</summary>
    public ScadaSettings? ModbusServer { get; init; }

    /// <summary>True if plans are only shown until an operator approves them for a period.</summary>
    internal bool IsAdvisory { get; init; }

    /// <summary>By tank id, one for each tank that spills into a water.</summary>
    public IReadOnlyDictionary<string, Outfall> Outfalls { get; init; } = new Dictionary<string, Outfall>();

    public ConsoleSettings Console { get; init; } = new();

    public CallOutSettings CallOut { get; init; } = new();

    internal FuzzyPredictiveSettings FuzzyPredictive { get; init; } = new();

    /// <summary>Null keeps the plant's capacity fixed.</summary>
    internal CapacitySettings? Capacity { get; init; }

    /// <summary>The names of all goals that the strategy judges by.</summary>
    internal IEnumerable<(string Subject, string Goal)> Goals =>
        [
            .. Strategy == NetworkStrategy.FuzzyPredictive
                ? FuzzyPredictive.Goals.Goals.Select(goal => (Judgement.Sewer, goal.Name))
                : [],
            .. Strategy is NetworkStrategy.FuzzyPredictive or NetworkStrategy.Predictive && Capacity is not null
                ? Capacity.Goals.Goals.Select(goal => (Judgement.Plant, goal.Name))
                : [],
        ];

    /// <summary>Null if the coordinator only watches. What does not fit the network goes among the problems.</summary>
    /// <param name="chosenAt">Where the strategy was chosen.</param>
    public INetworkPlanner? BuildPlanner(Place chosenAt, ProblemList problems)
    {
        if (Strategy == NetworkStrategy.NetworkRules && Rules is null && problems.ErrorCount == 0)
        {
            problems.Error(
                chosenAt,
                "network-rules has no rules.",
                "Name their file under control.rules, or with --rules."
            );
        }

        bool isFuzzy = Strategy == NetworkStrategy.FuzzyPredictive;
        if ((isFuzzy || (Strategy == NetworkStrategy.Predictive && Capacity is not null)) && !Network.IsTree)
        {
            problems.Error(
                chosenAt,
                $"{(isFuzzy ? "fuzzy-predictive" : "The choice of the plant's capacity")} cannot "
                    + "plan for a network with "
                    + "overflowsTo, passOnPercent or a catchment that drains straight to the plant.",
                isFuzzy ? "Use predictive or equal-filling." : "Remove control.plant.capacity."
            );
            return null;
        }

        return Strategy switch
        {
            NetworkStrategy.EqualFilling => new EqualFillingPlanner(Network, EqualFilling),
            NetworkStrategy.NetworkRules when Rules is not null => new NetworkRulesPlanner(Network, Rules, problems),
            NetworkStrategy.Predictive => WithPlant(sewer => new PredictivePlanner(sewer, Predictive, EqualFilling)),
            NetworkStrategy.FuzzyPredictive => WithPlant(sewer => new FuzzyPredictivePlanner(
                sewer,
                FuzzyPredictive,
                Predictive
            )),
            _ => null,
        };
    }

    private INetworkPlanner WithPlant(Func<Network, INetworkPlanner> sewerPlanner) =>
        Capacity is null ? sewerPlanner(Network) : new CapacityPlanner(Network, Capacity, Predictive, sewerPlanner);
}
