using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;

namespace TankEdge.Tests.Hosting.Scada;

public sealed class MapSheetTests
{
    private static readonly string Site = ScadaFiles.Example("two-outlets.yaml");
    private static readonly string Network = ScadaFiles.Example("network.yaml");

    [Fact]
    public async Task No_recorded_address_has_moved()
    {
        string[] places = [.. (await MapOfAsync(Site)).Places, .. (await MapOfAsync(Network)).Places];
        Assert.Empty(File.ReadLines(Repository.PathTo("tests/modbus/addresses.txt")).Except(places));
    }

    [Fact]
    public async Task Every_alarm_and_probe_lies_at_the_address_that_its_stored_number_gives()
    {
        PrintedMap site = await MapOfAsync(Site);
        PrintedMap network = await MapOfAsync(Network);
        foreach (AlarmKind kind in AlarmCatalogue.OfTank)
            Assert.Equal(100 + (int)kind, site[$"T7/alarms.{Names.Of(kind)}"].Address);
        foreach (AlarmKind kind in AlarmCatalogue.In(AlarmScopes.Outlet))
            Assert.Equal(1000 + (int)kind, site[$"T7/alarms.emptying.{Names.Of(kind)}"].Address);
        foreach (AlarmKind kind in AlarmCatalogue.In(AlarmScopes.Coordinator))
            Assert.Equal(100 + (int)kind, network[$"/alarms.{Names.Of(kind)}"].Address);
        foreach (Input probe in PointCatalogue.Probes)
        {
            Assert.Equal(
                4200 + (4 * (int)probe),
                network[$"T2/probes.{PointCatalogue.Of(probe).NameWithUnit}"].Address
            );
        }
    }

    [Fact]
    public async Task No_two_rows_share_a_register_at_the_highest_numbers()
    {
        PrintedMap map = await MapOfAsync(
            Edit(Site, "emptying: {number: 2}", "emptying: {number: 8}", "{number: 3}", "{number: 50}")
        );
        int[] taken =
        [
            .. map.Rows.Values.SelectMany(row => Enumerable.Range(row.Address, new RegisterFormat(row.Type).Words)),
        ];
        Assert.Distinct(taken);
        Assert.InRange(taken.Max(), 1900, 1999);
    }

    [Fact]
    public async Task Removing_or_reordering_a_point_or_an_outlet_moves_nothing_else()
    {
        const string throttle = "    - {id: throttle, type: throttle, openFlowLps: 40, staticOpening: 0.75}\n";
        string door = Site[
            Site.IndexOf("  door:\n", StringComparison.Ordinal)..Site.IndexOf(
                "  motorCurrent:\n",
                StringComparison.Ordinal
            )
        ];
        string changed = Edit(Site, door, "", throttle, "", "# both pumps together\n", $"\n{throttle}");
        Assert.Equal(
            (await MapOfAsync(Site)).Places.Where(place => !place.Contains("door")),
            (await MapOfAsync(changed)).Places
        );
    }

    [Fact]
    public void Among_a_thousand_tanks_in_any_order_each_keeps_its_addresses()
    {
        (string, int)[] tanks = [.. Enumerable.Range(1, 1000).Select(number => ($"T{number}", number))];
        ScadaSettings? few = ScadaFiles.Network(1503, ("T1000", 1000), ("T31", 31), ("T4", 4));
        using StringWriter all = new();
        using StringWriter some = new();
        MapSheet.Write(ScadaFiles.Network(1503, tanks)!, all);
        MapSheet.Write(few!, some);
        Assert.Empty(some.ToString().Split('\n').Except(all.ToString().Split('\n')));
        Assert.Contains("\n34,20020,420021,float32,read,T1000,levelM,m,The water level.", all.ToString());
        Assert.Contains("\n1,8020,48021,float32,read,T4,levelM,m,", all.ToString());
    }

    [Fact]
    public async Task A_users_text_stays_text()
    {
        PrintedMap map = await MapOfAsync(
            Edit(Site, "title: Motor current", "title: '=1+1, \"x\"'", "unit: A", "unit: '@A'")
        );
        MapRow row = map["T7/points.motorCurrent"];
        Assert.Equal((40505, "'@A", "'=1+1, \"x\"."), (row.Reference, row.Unit, row.Meaning));
    }

    [Theory]
    [InlineData("door: {number: 1}, ", "", "Add 'door: {number: 1}' under 'points'")]
    [InlineData(", emptying: {number: 2}", "", "Add 'emptying: {number: 2}' under 'outlets'")]
    [InlineData("gas: {number: 3}", "gas: {number: 1}", "has this number")]
    [InlineData("gas: {number: 3}", "gas: {number: 51}", "from 1 to 50")]
    [InlineData("10.1.0.5", "scada.example", "Host names are not looked up")]
    [InlineData("10.1.0.5", "010.1.0.5", "neither an IP address")]
    [InlineData("10.1.0.5", "10.1.0.5/24", "nor the start of a range")]
    [InlineData("10.1.0.5", "0.0.0.0/0", "lets everyone in")]
    [InlineData("10.1.0.5", "10.1.8.0/24", "Another client has this address")]
    [InlineData("  clients:", "  client:", "clients")]
    [InlineData("0.0.0.0:1502", "1502", "not an address with a port")]
    public async Task A_faulty_site_file_is_refused_with_advice(string shipped, string changed, string advice) =>
        Assert.Contains(advice, await RefusalOfAsync(Edit(Site, shipped, changed)));

    [Fact]
    public async Task A_tank_without_a_number_is_refused_with_a_free_one() =>
        Assert.Contains(
            "Add 'T2: {number: 5}' under 'tanks'",
            await RefusalOfAsync(Edit(Network, "T2: {number", "gone: {number"))
        );

    [Fact]
    public async Task A_file_without_a_server_has_no_map() =>
        Assert.Contains("The Modbus server is off", await RefusalOfAsync(Site.Split("modbusServer:")[0]));

    private static string Edit(string text, params string[] edits)
    {
        foreach (string[] edit in edits.Chunk(2))
        {
            Assert.Contains(edit[0], text);
            text = text.Replace(edit[0], edit[1]);
        }

        return text;
    }

    private static async Task<ToolResult> PrintAsync(string file, int status)
    {
        using ScratchFolder folder = new();
        ToolResult result = await Tool.RunAsync("modbus-map", folder.Write("file.yaml", file));
        Assert.True(result.Status == status, result.Errors);
        return result;
    }

    private static async Task<PrintedMap> MapOfAsync(string file) => new((await PrintAsync(file, 0)).Output);

    private static async Task<string> RefusalOfAsync(string file) => (await PrintAsync(file, 2)).Errors;
}
