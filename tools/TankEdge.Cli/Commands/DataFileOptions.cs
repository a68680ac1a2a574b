using System.CommandLine;
using System.Text;
using TankEdge.Files.Tables;

namespace TankEdge.Cli.Commands;

/// <summary>
/// The options that settle what a file of values against time leaves open. Every command offers the same.
/// </summary>
internal sealed class DataFileOptions
{
    private readonly Option<DateOrder?> dateOrder = Options.Choice<DateOrder>(
        "--date-order",
        TimeSeriesOptions.DateOrderHelp
    );
    private readonly Option<DecimalMark?> decimalMark = Options.Choice<DecimalMark>(
        "--decimal-mark",
        TimeSeriesOptions.DecimalMarkHelp
    );
    private readonly Option<TimeZoneInfo?> timeZone = Options.Parsed(
        "--time-zone",
        "ZONE",
        TimeSeriesOptions.TimeZoneHelp,
        "a zone such as Europe/Berlin or +01:00",
        TimeSeriesOptions.FindTimeZone
    );
    private readonly Option<string> missing = new("--missing")
    {
        HelpName = "CODES",
        Description = TimeSeriesOptions.MissingHelp,
    };
    private readonly Option<Encoding?> encoding = Options.Parsed(
        "--encoding",
        "NAME",
        TimeSeriesOptions.EncodingHelp,
        "an encoding such as windows-1250",
        TimeSeriesOptions.FindEncoding
    );

    public DataFileOptions(Command command)
    {
        foreach (Option option in (Option[])[dateOrder, decimalMark, timeZone, missing, encoding])
            command.Add(option);
    }

    public TimeSeriesOptions Read(ParseResult parsed) =>
        new()
        {
            DateOrder = parsed.GetValue(dateOrder),
            DecimalMark = parsed.GetValue(decimalMark),
            TimeZone = parsed.GetValue(timeZone),
            MissingCodes = TimeSeriesOptions.SplitCodes(parsed.GetValue(missing)),
            Encoding = parsed.GetValue(encoding),
        };
}
