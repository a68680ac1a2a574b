using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TankEdge.CallOut.Settings;

/// <summary>Some minutes of the week, as a clock on the wall shows them, and so also in summer time.</summary>
internal sealed partial class WeeklyHours
{
    public const string Example = "'Mon-Fri 16:00-07:00, Sat-Sun'";

    private const int DayMinutes = 24 * 60;
    private const int WeekMinutes = 7 * DayMinutes;

    private static readonly string[] Days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

    private readonly BitArray minutes;

    private WeeklyHours(BitArray minutes) => this.minutes = minutes;

    public static WeeklyHours Always { get; } = new(new BitArray(WeekMinutes, defaultValue: true));

    /// <summary>
    /// Reads periods with commas between, each with days, times or both. Times that do not end after their start end
    /// on the next day. Null if the text is anything else.
    /// </summary>
    public static WeeklyHours? Parse(string text)
    {
        BitArray minutes = new(WeekMinutes);
        foreach (string part in text.Split(',', StringSplitOptions.TrimEntries))
        {
            if (part.Length == 0 || Period().Match(part) is not { Success: true, Groups: var found })
                return null;
            int firstDay = DayOf(found["first"]) ?? 0;
            int lastDay = DayOf(found["last"]) ?? DayOf(found["first"]) ?? 6;
            int start = MinuteOf(found["start"]);
            int end = MinuteOf(found["end"]);
            if (firstDay < 0 || lastDay < 0 || start >= DayMinutes || end > DayMinutes)
                return null;
            int length = end > start ? end - start : end + DayMinutes - start;
            foreach (int day in Enumerable.Range(firstDay, ((lastDay - firstDay + 7) % 7) + 1))
            {
                foreach (int minute in Enumerable.Range((day * DayMinutes) + start, length))
                    minutes[minute % WeekMinutes] = true;
            }
        }

        return new WeeklyHours(minutes);
    }

    /// <summary>The stretches that none of the hours cover, each as "Fri 16:00 to Mon 07:00".</summary>
    public static IEnumerable<string> GapsIn(IEnumerable<WeeklyHours> all)
    {
        BitArray covered = all.Aggregate(new BitArray(WeekMinutes), (sum, hours) => sum.Or(hours.minutes));
        bool IsCovered(int minute) => covered[minute % WeekMinutes];

        return from start in Enumerable.Range(0, WeekMinutes)
            where !IsCovered(start) && IsCovered(start + WeekMinutes - 1)
            select $"{NameOf(start)} to {NameOf(Enumerable.Range(start, WeekMinutes).First(IsCovered))}";
    }

    public bool Contains(DateTime local) =>
        minutes[(((int)local.DayOfWeek + 6) % 7 * DayMinutes) + (local.Hour * 60) + local.Minute];

    private static string NameOf(int minute) =>
        FormattableString.Invariant($"{Days[minute / DayMinutes % 7]} {minute / 60 % 24:00}:{minute % 60:00}");

    private static int? DayOf(Group name) =>
        name.Success ? Array.FindIndex(Days, day => day.Equals(name.Value, StringComparison.OrdinalIgnoreCase)) : null;

    private static int MinuteOf(Group time) =>
        time.Success
            ? (60 * int.Parse(time.ValueSpan[..^3], CultureInfo.InvariantCulture))
                + int.Parse(time.ValueSpan[^2..], CultureInfo.InvariantCulture)
            : 0;

    [GeneratedRegex(
        "^((?<first>[A-Za-z]{3})(-(?<last>[A-Za-z]{3}))?)? *"
            + "((?<start>[0-9]{1,2}:[0-5][0-9])-(?<end>[0-9]{1,2}:[0-5][0-9]))?$"
    )]
    private static partial Regex Period();
}
