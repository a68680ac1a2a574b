namespace TankEdge.Tests.Packages;

/// <summary>The first installation of the coordinator's package, whose scripts are also the edge's.</summary>
internal sealed class CoordinatorSteps(Guest guest)
{
    public async Task It_installs_despite_a_faulty_file_and_starts_with_a_sound_one()
    {
        string installing = await guest.RunAsync(
            """
            echo 'kind: network' >/etc/tankedge/network.yaml
            apt-get install -y /mnt/present/tankedge-coordinator_*.deb
            """
        );
        Assert.Contains("tankedge-coordinator.service has not started.", installing, StringComparison.Ordinal);
        Assert.Equal("enabled", await guest.RunAsync("systemctl is-enabled tankedge-coordinator"));

        string health = await guest.RunAsync(
            """
            systemctl stop tankedge-coordinator
            rm /etc/tankedge/network.yaml
            tankedge init /etc/tankedge/network.yaml --example network >/dev/null
            systemctl start tankedge-coordinator
            busybox wget -qO- http://127.0.0.1:9481/health
            """
        );
        Assert.Equal("ok", health);
    }
}
