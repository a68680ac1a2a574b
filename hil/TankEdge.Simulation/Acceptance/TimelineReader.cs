using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Acceptance;

/// <summary>Turns a script's sentences, in their order, into actions and expectations.</summary>
/// <param name="unlinked">The tanks that have no link.</param>
/// <param name="durationS">Null if the last time in the timeline ends the run.</param>
internal sealed class TimelineReader(Scenario scenario, IReadOnlyCollection<string> unlinked, double? durationS)
{
    private const string Restore = "restore|restart|mend|reset";

    private static readonly string[] Periods =
    [
        "at|from START",
        "at|from START for LASTING",
        "at|from START until|to END",
        "for LASTING at|from START",
        "until END at|from START",
    ];
    private static readonly string[] Deadlines =
    [
        "by END",
        "within LASTING",
        "at START",
        "from START",
        "from START to|until END",
        "from START for LASTING",
        "until END",
        "throughout",
    ];
    private static readonly string[] Restorations =
    [
        $"{Restore} TANK? link|uplink|downlink|messages|power|edge|clock|disk|mains|panel|plc|river",
        $"{Restore} TANK? OUTLET? valve",
        $"{Restore} TANK? OUTLET? SENSOR sensor?",
        $"{Restore} TANK? OUTLET? pump PUMP",
        $"{Restore} coordinator clock|disk?",
        $"{Restore} broker",
        "stop second|older coordinator",
        "stop pouring into? TANK?",
    ];

    private readonly Dictionary<string, string[]> names = Target.NamesAt([
        .. scenario.Sites.Select(site => site.Control),
    ]);
    private readonly List<double> actionTimesS = [];
    private string? latestTankId;

    public List<ScriptAction> Actions { get; } = [];

    public List<Expectation> Expectations { get; } = [];

    /// <summary>The latest time that a sentence names.</summary>
    public double LastS { get; private set; }

    /// <exception cref="InputException">The sentence is not understood, or does not fit the tank.</exception>
    public void Read(Sentence sentence)
    {
        if (sentence.Words is [var first, var time, _, ..] && first.Is("at") && char.IsAsciiDigit(time.Text[0]))
            sentence = sentence with { Words = [.. sentence.Words[2..], first, time] };
        Phrase phrase = new(sentence, names);
        if (!ReadExpectation(sentence, phrase) && !ReadAction(sentence, phrase) && !ReadRestoration(sentence, phrase))
        {
            // So that a mistyped header line gets its suggestion too.
            phrase.Match(string.Join('|', ScriptHeader.Keys));
            throw phrase.Mismatch();
        }
    }

    private static Slots? First(Phrase phrase, string pattern, string[] endings) =>
        endings.Select(ending => phrase.Match($"{pattern} {ending}")).FirstOrDefault(said => said is not null);

    private static void Require(bool holds, Sentence sentence, string cause, string cure)
    {
        if (!holds)
            throw new InputException(sentence.Place, cause, cure);
    }

    private static OperatorCommand Manual(double lastingS, double flowM3s, Target? target) =>
        new ManualCommand
        {
            Operator = "operator",
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            DurationS = lastingS,
            Kind = SetPointKind.Outflow,
            Value = flowM3s,
            OutletId = target?.Outlet?.Owner?.Name,
        };

    private static OperatorCommand Acknowledgement((AlarmKind Kind, string? Subject) alarm) =>
        new AlarmCommand
        {
            Operator = "operator",
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            Alarm = alarm.Kind,
            Subject = alarm.Subject,
            Action = AlarmAction.Acknowledge,
        };

    private static string? NamedPart(Slots said) =>
        said.Text("SENSOR")?.Split('.')[^1]
        ?? (said.Has("PUMP") ? FormattableString.Invariant($"pump {said["PUMP"]}") : null);

    private bool ReadExpectation(Sentence sentence, Phrase phrase)
    {
        Slots? Match(string pattern) =>
            First(phrase, $"expect TANK? OUTLET? no|not? {pattern}", [.. Deadlines, "never"])
            ?? First(phrase, $"expect TANK? OUTLET? never {pattern}", [.. Deadlines[2..], ""])
            ?? First(phrase, $"never expect TANK? OUTLET? {pattern}", [.. Deadlines[2..], ""]);
        if (phrase.Match("expect|never") is null && !sentence.Words[0].Is("expect") && !sentence.Words[0].Is("never"))
            return false;
        foreach (string pattern in Condition.CoordinatorPatterns)
        {
            if (Match(pattern) is { } said)
                return Expect(sentence, said, null, Condition.OfCoordinator(said));
        }

        foreach ((string pattern, Func<Slots, Target, Condition> make) in Condition.Forms)
        {
            if (Match(pattern) is not { } said)
                continue;
            Target target = TargetOf(sentence, said);
            return Expect(sentence, said, target.TankId, make(said, target));
        }

        return false;
    }

    private bool Expect(Sentence sentence, Slots said, string? tankId, Condition condition)
    {
        int denials = ((string[])["no", "not", "never"]).Count(said.Has);
        Require(denials < 2, sentence, "The sentence denies twice.", "Say it with one 'no', 'not' or 'never'.");
        Require(
            !(said.Number("LOW") > said.Number("HIGH")),
            sentence,
            "The range is empty.",
            "Give the lower limit first."
        );
        bool isDeadline = said.Has("by") || said.Has("within");
        double fromS = said.Number("START")
            ?? (isDeadline ? actionTimesS.LastOrDefault(timeS => !(timeS >= said.Number("END"))) : 0);
        double? toS = EndOf(sentence, said, fromS) ?? (said.Has("at") ? fromS : null);
        Expectations.Add(
            new Expectation(sentence, tankId, denials == 0 ? condition : condition.Negated(), fromS, toS, isDeadline)
        );
        return true;
    }

    private bool ReadAction(Sentence sentence, Phrase phrase)
    {
        foreach (FaultForm form in FaultForm.All)
        {
            if (First(phrase, form.Pattern, Periods) is not { } fault)
                continue;
            ScriptAction action = Begin(sentence, fault, NamedPart(fault) ?? form.Part);
            Require(
                form.Kind != FaultKind.ClockDrift || fault["SHARE"] <= 0.02,
                sentence,
                "The clock would drift by more than the limit of 2 %.",
                "To move it further, set it ahead or back."
            );
            Actions.Add(
                action with
                {
                    Fault = new Fault(
                        form.Kind,
                        action.TankId,
                        0,
                        0,
                        form.Size?.Invoke(fault) ?? 0,
                        action.Target?.Point?.Kind ?? Input.Level
                    )
                    {
                        SensorOwner = action.Target?.Point?.Owner,
                        Outlet = fault.Has("SENSOR") ? null : action.Target?.Outlet?.Owner,
                    },
                }
            );
            return true;
        }

        if ((First(phrase, "pour FLOW into? TANK?", Periods) ?? phrase.Match("inflow FLOW into? TANK?")) is { } water)
        {
            Require(
                scenario.System is null,
                sentence,
                "A scenario with pollutants takes no extra water.",
                "Use 'storm' or 'rain'."
            );
            Require(water["FLOW"] <= 1000, sentence, "The flow is above the limit of 1000000 L/s.", "Check the unit.");
            Actions.Add(
                Begin(sentence, water, water.Has("pour") ? "pouring" : "inflow") with
                {
                    PouredM3s = water["FLOW"],
                }
            );
        }
        else if (First(phrase, "set TANK? OUTLET? outflow to FLOW", Periods) is { } manual)
        {
            ScriptAction action = Begin(sentence, manual, "set point");
            Actions.Add(
                action with
                {
                    Command = Manual((action.EndS - action.StartS) ?? 0, manual["FLOW"], action.Target),
                }
            );
        }
        else if (phrase.Match("release TANK? OUTLET? at START") is { } release)
        {
            ScriptAction action = Begin(sentence, release, "control");
            Actions.Add(action with { Command = Manual(0, 0, action.Target) });
        }
        else if (
            First(phrase, "acknowledge TANK? OUTLET?", ["alarm ALARM at START", "ALARM alarm? at START"]) is { } alarm
        )
        {
            Actions.Add(
                Begin(sentence, alarm, "alarm") with
                {
                    Command = Acknowledgement(TargetOf(sentence, alarm).OneAlarm()),
                }
            );
        }
        else
        {
            return ReadSetting(sentence, phrase);
        }

        return true;
    }

    private bool ReadSetting(Sentence sentence, Phrase phrase)
    {
        Slots? said = First(phrase, "set TANK? POINT to VALUE UNIT?", Periods)
            ?? First(phrase, "set TANK? POINT to? on|off", Periods);
        if (said is null)
            return false;

        ScriptAction action = Begin(sentence, said, "point");
        int index = action.Target?.Point?.Owner?.Index ?? 0;
        OwnPoint point = scenario.Sites.First(site => site.Id == action.TankId).Control.OwnPoints[index].Point;
        bool isInItsUnit =
            !said.Has("UNIT") || string.Equals(said.Text("UNIT"), point.Unit, StringComparison.OrdinalIgnoreCase);
        Require(
            point.IsContact == said.Has("on") && isInItsUnit,
            sentence,
            $"'{point.Name}' cannot take this value.",
            point.IsContact ? "Set it on or off." : $"Give a number{(point.Unit == "" ? "" : $" in {point.Unit}")}."
        );
        Actions.Add(action with { Setting = (index, said.Number("VALUE") ?? (said.Text("on") == "on" ? 1 : 0)) });
        return true;
    }

    private bool ReadRestoration(Sentence sentence, Phrase phrase)
    {
        if (
            Restorations
                .Select(pattern => phrase.Match($"{pattern} at START"))
                .FirstOrDefault(found => found is not null)
            is not { } said
        )
        {
            return false;
        }

        string part = said.Has("second")
            ? "second coordinator"
            : NamedPart(said)
                ?? said.Text("link")
                ?? said.Text("valve")
                ?? said.Text("clock")
                ?? said.Text("broker")
                ?? said.Text("pouring")
                ?? "coordinator";
        ScriptAction end = Begin(sentence, said, part);
        bool IsEnded(ScriptAction action) =>
            (action.TankId, action.Part) == (end.TankId, part)
            && end.Target?.IsSameAs(action.Target) != false
            && action.StartS < end.StartS
            && !(action.EndS <= end.StartS);
        Require(
            Actions.Exists(IsEnded),
            sentence,
            "No sentence above leaves "
                + $"'{part}'{(end.TankId is null ? "" : $" at {end.TankId}")} to be ended at that time.",
            "Check the tank and the time."
        );
        for (int index = 0; index < Actions.Count; index++)
            Actions[index] = IsEnded(Actions[index]) ? Actions[index] with { EndS = end.StartS } : Actions[index];
        return true;
    }

    private ScriptAction Begin(Sentence sentence, Slots said, string part)
    {
        Target? target =
            said.Has("broker") || said.Has("coordinator") || part == "history" ? null : TargetOf(sentence, said);
        string? tankId = target?.TankId;
        bool needsLink =
            tankId is null
            || part is "link" or "uplink" or "downlink" or "messages" or "set point" or "control" or "alarm";
        Require(
            !needsLink || !(tankId is null ? unlinked.Count > 0 : unlinked.Contains(tankId)),
            sentence,
            $"The site file of {tankId ?? unlinked.FirstOrDefault()} has no link, and this needs one.",
            "Add 'link' to it, or remove the sentence."
        );
        Require(!(said.Number("SHARE") > 1), sentence, "The share is above 100 %.", "Give 0 to 100 %.");
        Require(
            !(said.Number("SPAN") > 50 * 365 * 86400.0),
            sentence,
            "The time is above the limit of 50 years.",
            "Give less."
        );
        double startS = said.Number("START") ?? 0;
        double? endS = EndOf(sentence, said, startS);
        Require(
            endS is not null || part != "set point",
            sentence,
            "An operator's command needs an end.",
            "Add 'for 1 h' or 'until 03:00'."
        );
        actionTimesS.Add(startS);

        // The coordinator, which carries an operator's command, starts in the first cycle.
        double delayS = startS == 0 && part is ("set point" or "control" or "alarm") ? scenario.CycleS : 0;
        return new ScriptAction(sentence.Text, tankId, part, startS + delayS) { Target = target, EndS = endS + delayS };
    }

    private double? EndOf(Sentence sentence, Slots said, double startS)
    {
        double? endS = said.Number("END") ?? (startS + said.Number("LASTING"));
        Require(
            !(endS <= startS),
            sentence,
            "The end is not after the start.",
            "Times count from the start of the run: the second day begins at 24:00."
        );
        double limitS = durationS ?? ScriptHeader.DurationMaxS;
        Require(
            (endS ?? startS) <= limitS,
            sentence,
            $"The run ends before this, at {Violation.Clock(limitS)}.",
            durationS is null ? "A run lasts at most 14 days." : "Lengthen 'duration', or give an earlier time."
        );
        LastS = Math.Max(LastS, endS ?? startS);
        return endS;
    }

    /// <summary>The tank that is named, or else the last that was. It must have what the sentence speaks of.</summary>
    private Target TargetOf(Sentence sentence, Slots said)
    {
        string id = latestTankId = said.Text("TANK")
            ?? latestTankId
            ?? (
                names["TANK"] is [var only] ? only
                : scenario.Sites.Where(site => site.Control.Tank.Controlled).ToArray() is [var controlled]
                    ? controlled.Id
                : throw new InputException(
                    sentence.PlaceOf(1),
                    "The sentence does not say which tank.",
                    Spelling.Suggest("", names["TANK"])
                )
            );
        return new Target(sentence, said, scenario.Sites.First(site => site.Id == id).Control);
    }
}
