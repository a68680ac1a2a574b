namespace TankEdge.Tests.Packages;

/// <summary>The packages under a real systemd. This needs <c>build.ps1 publish</c> to have run.</summary>
[Trait("Category", "Acceptance")]
public sealed class BootedBoxTests
{
    // One test, because each step starts from what the steps before it left on the disk.
    [Fact]
    public async Task A_box_keeps_control_and_its_records_through_an_upgrade_a_boot_a_hang_and_power_cuts()
    {
        string qemu = Peers.Program("qemu-system-x86_64", "qemu-system-x86");
        string[] names = ["edge", "tools", "coordinator"];
        string[] packages = [.. names.Select(name => Repository.Published("deb", $"tankedge-{name}_*_amd64.deb"))];
        using ScratchFolder folder = new();
        using SerialStation station = new();
        using Guest guest = new(qemu, await GuestImage.MakeAsync(folder, packages), station.Address);
        EdgeSteps edge = new(guest, station);
        await guest.BootAsync();

        Func<Task>[] steps =
        [
            edge.The_release_installs_and_controls,
            edge.An_upgrade_restarts_the_edge_and_keeps_its_site_and_records,
            edge.Status_and_probe_work_beside_a_running_edge,
            edge.Start_status_and_probe_wait_for_the_first_cycle,
            edge.The_watchdog_restarts_a_hung_edge,
            edge.The_edge_controls_after_a_boot,
            edge.A_power_cut_loses_no_stored_record,
            edge.A_power_cut_loses_no_stored_record,
            edge.Removal_stops_the_pump_and_keeps_the_site_and_records,
            new CoordinatorSteps(guest).It_installs_despite_a_faulty_file_and_starts_with_a_sound_one,
        ];
        foreach (Func<Task> step in steps)
        {
            guest.Note(step.Method.Name);
            await step();
        }
    }
}
