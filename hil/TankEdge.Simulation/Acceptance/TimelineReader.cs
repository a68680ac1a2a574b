using TankEdge.Control;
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
        $"{Restore} TANK? link|uplink|downlink|messages|power|edge|clock|disk|valve",
        $"{Restore} TANK? SENSOR sensor?",
        $"{Restore} TANK? pump PUMP",
        $"{Restore} coordinator clock|disk?",
        $"{Restore} broker",
        "stop second|older coordinator",
        "stop pouring into? TANK?",
    ];

    private readonly string[] tankIds = [.. scenario.Sites.Select(site => site.Id)];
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
        Phrase phrase = new(sentence, tankIds);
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

    private static OperatorCommand Manual(double lastingS, double flowM3s) =>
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
        };

    private static OperatorCommand Acknowledgement(AlarmKind alarm) =>
        new AlarmCommand
        {
            Operator = "operator",
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            Alarm = alarm,
            Action = AlarmAction.Acknowledge,
        };

    private static string? NamedPart(Slots said) =>
        said.Text("SENSOR") ?? (said.Has("PUMP") ? FormattableString.Invariant($"pump {said["PUMP"]}") : null);

    private bool ReadExpectation(Sentence sentence, Phrase phrase)
    {
        Slots? Match(string pattern) =>
            First(phrase, $"expect TANK? no|not? {pattern}", [.. Deadlines, "never"])
            ?? First(phrase, $"expect TANK? never {pattern}", [.. Deadlines[2..], ""])
            ?? First(phrase, $"never expect TANK? {pattern}", [.. Deadlines[2..], ""]);
        if (phrase.Match("expect|never") is null && !sentence.Words[0].Is("expect") && !sentence.Words[0].Is("never"))
            return false;
        foreach (string pattern in Condition.CoordinatorPatterns)
        {
            if (Match(pattern) is { } said)
                return Expect(sentence, said, null, Condition.OfCoordinator(said));
        }

        foreach ((string pattern, Func<Slots, string, Condition> make) in Condition.Forms)
        {
            if (Match(pattern) is not { } said)
                continue;
            string tankId = TankOf(sentence, said);
            return Expect(sentence, said, tankId, make(said, tankId));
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
                        fault.Has("SENSOR") ? fault.Choice<Input>("SENSOR") : Input.Level
                    ),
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
        else if (First(phrase, "set TANK? outflow to FLOW", Periods) is { } manual)
        {
            ScriptAction action = Begin(sentence, manual, "set point");
            Actions.Add(action with { Command = Manual((action.EndS - action.StartS) ?? 0, manual["FLOW"]) });
        }
        else if (phrase.Match("release TANK? at START") is { } release)
        {
            Actions.Add(Begin(sentence, release, "control") with { Command = Manual(0, 0) });
        }
        else if (First(phrase, "acknowledge TANK?", ["alarm ALARM at START", "ALARM alarm? at START"]) is { } alarm)
        {
            Actions.Add(
                Begin(sentence, alarm, "alarm") with
                {
                    Command = Acknowledgement(alarm.Choice<AlarmKind>("ALARM")),
                }
            );
        }
        else
        {
            return false;
        }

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
                ?? said.Text("clock")
                ?? said.Text("broker")
                ?? said.Text("pouring")
                ?? "coordinator";
        ScriptAction end = Begin(sentence, said, part);
        bool IsEnded(ScriptAction action) =>
            (action.TankId, action.Part) == (end.TankId, part) && action.StartS < end.StartS && !(action.EndS <= end.StartS);
        Require(
            Actions.Exists(IsEnded),
            sentence,
            $"No sentence above leaves '{part}'{(end.TankId is null ? "" : $" at {end.TankId}")} to be ended at that time.",
            "Check the tank and the time."
        );
        for (int index = 0; index < Actions.Count; index++)
            Actions[index] = IsEnded(Actions[index]) ? Actions[index] with { EndS = end.StartS } : Actions[index];
        return true;
    }

    private ScriptAction Begin(Sentence sentence, Slots said, string part)
    {
        string? tankId = said.Has("broker") || said.Has("coordinator") ? null : TankOf(sentence, said);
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
        return new ScriptAction(sentence.Text, tankId, part, startS + delayS) { EndS = endS + delayS };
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
    private string TankOf(Sentence sentence, Slots said)
    {
        string id = latestTankId = said.Text("TANK")
            ?? latestTankId
            ?? (
                tankIds is [var only]
                    ? only
                    : throw new InputException(
                        sentence.PlaceOf(1),
                        "The sentence does not say which tank.",
                        Spelling.Suggest("", tankIds)
                    )
            );
        ControlSettings site = scenario.Sites.First(other => other.Id == id).Control;
        int pumps = site.Pumps?.Count ?? 0;
        string[] sensors =
        [
            .. site.Signals.Where(signal => !signal.Point.IsContact).Select(signal => signal.Point.ToString()),
        ];
        Require(
            !said.Has("SENSOR") || sensors.Contains(said.Text("SENSOR")),
            sentence,
            $"{id} has no sensor '{said.Text("SENSOR")}'.",
            Spelling.Suggest("", sensors)
        );
        Require(!said.Has("pump") || pumps > 0, sentence, $"{id} has no pumps.", "Name another tank.");
        Require(
            !(said.Number("PUMP") < 1 || (said.Number("PUMP") ?? said.Number("COUNT")) > pumps),
            sentence,
            $"{id} has {pumps} pumps.",
            "They count from 1."
        );
        Require(
            !said.Has("jam") || (pumps == 0 && site.Tank.Controlled),
            sentence,
            $"{id} has no controlled valve.",
            "Name another tank, or trip a pump."
        );
        Require(
            !said.Has("oxygen") || site.Aeration is not null,
            sentence,
            $"{id} has no aeration.",
            "Name the plant's inlet."
        );
        return id;
    }
}
