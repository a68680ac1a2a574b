using System.CommandLine;
using System.IO.Ports;
using TankEdge.Cli.Printing;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files;
using TankEdge.Hosting;

namespace TankEdge.Cli.Commands;

/// <summary>Reads one Modbus point, or all of a site's inputs. It writes nothing.</summary>
internal sealed class ProbeCommand(Terminal terminal)
{
    private readonly Argument<string> target = new("TARGET")
    {
        Description = $"A site file, or a Modbus address: {ModbusLine.Forms}.",
    };
    private readonly Dictionary<ModbusTable, Option<long?>> addresses = Enum.GetValues<ModbusTable>()
        .ToDictionary(
            table => table,
            table =>
                Options.Whole(
                    $"--{Names.Of(table)}",
                    "ADDRESS",
                    $"The address in the {Names.Of(table)} table, counted from 0.",
                    0,
                    ushort.MaxValue
                )
        );

    private readonly Option<long?> unit = Options.Whole("--unit", "U", "The unit id. By default 1.", 0, 255);
    private readonly Option<RegisterType?> type = Options.Choice<RegisterType>("--type", "By default uint16.");
    private readonly Option<PartOrder?> wordOrder = Options.Choice<PartOrder>("--word-order", "By default high-first.");
    private readonly Option<PartOrder?> byteOrder = Options.Choice<PartOrder>("--byte-order", "By default high-first.");
    private readonly Option<long?> baud = Options.Whole(
        "--baud",
        "N",
        "A serial line's speed. By default 19200.",
        300,
        1_000_000
    );
    private readonly Option<Parity?> parity = Options.Choice<Parity>(
        "--parity",
        "A serial line's parity. By default even."
    );
    private readonly Option<long?> stopBits = Options.Whole(
        "--stop-bits",
        "N",
        "A serial line's stop bits. By default 1.",
        1,
        2
    );
    private readonly Option<bool> echoes = new("--echoes") { Description = "The adapter hears its own requests." };
    private readonly Option<bool> fromZero = new("--from-zero")
    {
        Description = "Confirms an address that looks like a reference number such as 40001.",
    };
    private readonly Option<double?> timeout = Options.Number(
        "--timeout",
        "SECONDS",
        "How long to wait for the answer. By default 2.",
        0.01,
        600
    );
    private readonly Option<bool> json = Options.Json();

    public Command Build()
    {
        Command command = new("probe", "Read one Modbus point, or all of a site's inputs, raw and scaled.") { target };
        foreach (
            Option option in (Option[])
                [
                    .. addresses.Values,
                    unit,
                    type,
                    wordOrder,
                    byteOrder,
                    baud,
                    parity,
                    stopBits,
                    echoes,
                    fromZero,
                    timeout,
                    json,
                ]
        )
        {
            command.Add(option);
        }

        command.SetAction(
            (parsed, stop) =>
                parsed.GetRequiredValue(target) switch
                {
                    var text when ModbusLine.Parse(text) is { } line => ReadPointAsync(line, parsed, stop),
                    var text when !File.Exists(text) => throw new InputException(
                        new Place(text),
                        "This is neither a file nor a Modbus address.",
                        $"Name a site file, or {ModbusLine.Forms}."
                    ),
                    var path => ReadSiteAsync(path, parsed.GetValue(json), stop),
                }
        );
        return command;
    }

    private ModbusPoint PointOf(ParseResult parsed)
    {
        if (addresses.Where(table => parsed.GetValue(table.Value) is not null).ToArray() is not [var (table, option)])
        {
            throw new InputException(
                new Place("probe"),
                "One address is needed.",
                "Give one of --holding, --input, --coil and --discrete."
            );
        }

        ModbusPoint point = new(
            table,
            (ushort)(parsed.GetValue(option) ?? 0),
            new RegisterFormat(
                parsed.GetValue(type) ?? default,
                parsed.GetValue(wordOrder) ?? default,
                parsed.GetValue(byteOrder) ?? default
            )
        );
        return point.IfReferenceNumber is not { } meant || parsed.GetValue(fromZero)
            ? point
            : throw new InputException(
                new Place(option.Name),
                $"Is {point.Address} a reference number from a manual, or counted from 0?",
                $"For the first give {meant}; for the second add --from-zero."
            );
    }

    private async Task<int> ReadPointAsync(ModbusLine line, ParseResult parsed, CancellationToken stop)
    {
        ModbusPoint point = PointOf(parsed);
        SerialFormat serial = new(
            (int)(parsed.GetValue(baud) ?? 19200),
            parsed.GetValue(parity) ?? Parity.Even,
            (int)(parsed.GetValue(stopBits) ?? 1),
            parsed.GetValue(echoes)
        );
        using IModbusClient client = (line with { Serial = serial }).Open();
        ModbusUnit device = new(
            (byte)(parsed.GetValue(unit) ?? 1),
            TimeSpan.FromSeconds(parsed.GetValue(timeout) ?? 2)
        );
        ModbusReply reply = await client.ReadAsync(device, point.Table, point.Address, point.Length, stop);
        double? value = reply.Trouble is null ? Reading.Of(point.Decode(reply.Cells)).OrNull() : null;
        if (parsed.GetValue(json))
        {
            terminal.PrintJson(
                new Dictionary<string, object?>
                {
                    ["value"] = value,
                    ["registers"] = reply.Cells,
                    ["trouble"] = reply.Trouble,
                }
            );
        }
        else if (reply.Trouble is null)
        {
            terminal.Output.WriteLine(
                $"{(value is null ? "not a number" : $"{value:G9}")}   (raw "
                    + $"{string.Join(' ', reply.Cells.Select(cell => $"0x{cell:X4}"))})"
            );
        }

        if (reply.Trouble is not null)
            terminal.Errors.WriteLine($"{line}: {reply.Trouble}");
        return value is null ? ExitStatus.Failed : ExitStatus.Done;
    }

    private Task<int> ReadSiteAsync(string path, bool wantsJson, CancellationToken stop)
    {
        ProblemList problems = new();
        Site site = SiteFile.Read(SourceFile.Read(path), problems);
        terminal.PrintWarnings(problems);
        return new SiteProbe(terminal, site).RunAsync(wantsJson, stop);
    }
}
