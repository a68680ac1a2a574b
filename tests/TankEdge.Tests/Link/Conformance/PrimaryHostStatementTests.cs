using static TankEdge.Tests.Link.Conformance.Statements;

namespace TankEdge.Tests.Link.Conformance;

/// <summary>The statements of Sparkplug 3.0.0 that a primary host without a reorder timeout must keep.</summary>
public sealed class PrimaryHostStatementTests
{
    [Theory]
    [InlineData("tck-id-message-flow-phid-sparkplug-clean-session-311")]
    [InlineData("tck-id-message-flow-phid-sparkplug-clean-session-50")]
    public Task A_host_connects_clean(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Hosts, host => Assert.Equal((true, false), (host.Connect.IsClean, host.Connect.KeepsSession))));

    [Theory]
    [InlineData("tck-id-host-topic-phid-death-qos")]
    [InlineData("tck-id-host-topic-phid-death-retain")]
    [InlineData("tck-id-host-topic-phid-death-topic")]
    [InlineData("tck-id-host-topic-phid-death-required")]
    [InlineData("tck-id-host-topic-phid-death-payload")]
    [InlineData("tck-id-host-topic-phid-death-payload-connect")]
    [InlineData("tck-id-operational-behavior-host-application-connect-will")]
    [InlineData("tck-id-operational-behavior-host-application-connect-will-topic")]
    [InlineData("tck-id-operational-behavior-host-application-connect-will-payload")]
    [InlineData("tck-id-operational-behavior-host-application-connect-will-qos")]
    [InlineData("tck-id-operational-behavior-host-application-connect-will-retained")]
    [InlineData("tck-id-operational-behavior-host-application-death-payload")]
    [InlineData("tck-id-operational-behavior-host-application-multi-server-timestamp")]
    [InlineData("tck-id-payloads-state-will-message")]
    [InlineData("tck-id-payloads-state-will-message-qos")]
    [InlineData("tck-id-payloads-state-will-message-retain")]
    [InlineData("tck-id-payloads-state-will-message-payload")]
    public Task The_will_is_a_retained_offline_STATE_of_the_time_of_connecting(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Hosts, host =>
            {
                AssertState(host.Will, isOnline: false);
                Assert.InRange(host.Will.State.Timestamp, host == heard.Hosts[0] ? heard.BeganMs : heard.HostStoppedMs, host.Connect.AtMs + 2);
            }));

    [Theory]
    [InlineData("tck-id-host-topic-phid-birth-sub-required")]
    [InlineData("tck-id-message-flow-phid-sparkplug-subscription")]
    [InlineData("tck-id-payloads-state-subscribe")]
    public Task A_host_subscribes_first(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Hosts, host => Assert.Superset(new HashSet<string> { Conversation.StateTopic, "spBv1.0/town/NBIRTH/+", "spBv1.0/town/NDATA/+", "spBv1.0/town/NDEATH/+" }, host.Sent.ElementAt(1).Filters.Select(one => one.Filter).ToHashSet())));

    [Theory]
    [InlineData("tck-id-intro-sparkplug-host-state")]
    [InlineData("tck-id-components-ph-state")]
    [InlineData("tck-id-conformance-primary-host")]
    [InlineData("tck-id-host-topic-phid-birth-message")]
    [InlineData("tck-id-host-topic-phid-birth-qos")]
    [InlineData("tck-id-host-topic-phid-birth-retain")]
    [InlineData("tck-id-host-topic-phid-birth-topic")]
    [InlineData("tck-id-host-topic-phid-birth-required")]
    [InlineData("tck-id-host-topic-phid-birth-payload")]
    [InlineData("tck-id-host-topic-phid-birth-payload-timestamp")]
    [InlineData("tck-id-message-flow-phid-sparkplug-state-publish")]
    [InlineData("tck-id-message-flow-phid-sparkplug-state-publish-payload")]
    [InlineData("tck-id-message-flow-phid-sparkplug-state-publish-payload-timestamp")]
    [InlineData("tck-id-operational-behavior-primary-application-state-with-multiple-servers-state")]
    [InlineData("tck-id-operational-behavior-host-application-host-id")]
    [InlineData("tck-id-operational-behavior-host-application-connect-birth")]
    [InlineData("tck-id-operational-behavior-host-application-connect-birth-topic")]
    [InlineData("tck-id-operational-behavior-host-application-connect-birth-payload")]
    [InlineData("tck-id-operational-behavior-host-application-connect-birth-qos")]
    [InlineData("tck-id-operational-behavior-host-application-connect-birth-retained")]
    [InlineData("tck-id-payloads-state-birth")]
    [InlineData("tck-id-payloads-state-birth-payload")]
    public Task Its_first_message_is_a_retained_online_STATE_with_the_wills_time(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Hosts, host =>
            {
                AssertState(host.Published[0], isOnline: true);
                Assert.Equal(host.Will.State.Timestamp, host.Published[0].State.Timestamp);
            }));

    [Theory]
    [InlineData("tck-id-message-flow-hid-sparkplug-state-message-delivered")]
    public Task A_host_that_is_declared_offline_repeats_its_birth(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.Equal((true, heard.Hosts[0].Will.State.Timestamp), heard.Hosts[0].Published.Where(one => one.Verb == "STATE").ElementAt(1).State));

    [Theory]
    [InlineData("tck-id-host-topic-phid-death-payload-disconnect-clean")]
    [InlineData("tck-id-host-topic-phid-death-payload-disconnect-with-no-disconnect-packet")]
    [InlineData("tck-id-operational-behavior-host-application-termination")]
    [InlineData("tck-id-operational-behavior-host-application-death-topic")]
    [InlineData("tck-id-operational-behavior-host-application-death-qos")]
    [InlineData("tck-id-operational-behavior-host-application-death-retained")]
    public Task A_host_that_stops_publishes_its_death_with_the_time_of_stopping(string statement) =>
        HoldsAsync(statement, heard =>
            {
                TappedConnection host = heard.Hosts[0];
                AssertState(host.Published[^1], isOnline: false);
                Assert.InRange(host.Published[^1].State.Timestamp, heard.HostStoppedMs, host.Sent.Last().AtMs + 2);
                Assert.Equal((PacketType.Disconnect, 0), (host.Sent.Last().Type, host.Sent.Last().DisconnectReason));
            });

    [Theory]
    [InlineData("tck-id-payloads-ncmd-seq")]
    public Task A_command_has_no_sequence_number(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Sent("NCMD"), command => Assert.Null(command.Payload[3])));

    [Theory]
    [InlineData("tck-id-operational-behavior-edge-node-termination-host-action-ndeath-node-offline")]
    [InlineData("tck-id-operational-behavior-edge-node-termination-host-action-ndeath-node-tags-stale")]
    public Task A_nodes_death_makes_it_offline_and_so_its_values_stale(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.True(heard.WasStaleAfterWill));

    private static void AssertState(Publication state, bool isOnline) =>
        Assert.Equal((Conversation.StateTopic, 1, true, isOnline), (state.Topic, state.Qos, state.IsRetained, state.State.IsOnline));
}
