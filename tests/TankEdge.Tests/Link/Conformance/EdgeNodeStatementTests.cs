using TankEdge.Core;
using static TankEdge.Tests.Link.Conformance.Statements;

namespace TankEdge.Tests.Link.Conformance;

/// <summary>The statements of Sparkplug 3.0.0 that an edge node without devices, templates or data sets must keep.</summary>
public sealed class EdgeNodeStatementTests
{
    private const string Rebirth = "Node Control/Rebirth";

    private static readonly string[] Live = ["NBIRTH", "NDATA", "NCMD"];

    // By datatype, the field of a metric that holds its value.
    private static readonly Dictionary<long, int?> ValueFields = new() { [4] = 11, [10] = 13, [11] = 14, [12] = 15, [17] = 16, [31] = 16 };

    [Theory]
    [InlineData("tck-id-principles-persistence-clean-session-311")]
    [InlineData("tck-id-principles-persistence-clean-session-50")]
    public Task A_node_connects_clean(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Nodes, node => Assert.Equal((true, false), (node.Connect.IsClean, node.Connect.KeepsSession))));

    [Theory]
    [InlineData("tck-id-topic-structure")]
    [InlineData("tck-id-topic-structure-namespace-a")]
    [InlineData("tck-id-topic-structure-namespace-device-id-non-associated-message-types")]
    [InlineData("tck-id-topics-nbirth-topic")]
    [InlineData("tck-id-topics-ndata-topic")]
    [InlineData("tck-id-topics-ndeath-topic")]
    [InlineData("tck-id-topics-ncmd-topic")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-topic")]
    [InlineData("tck-id-operational-behavior-data-commands-ncmd-verb")]
    public Task Topics_have_the_namespace_the_group_the_verb_and_the_node(string statement) =>
        HoldsAsync(statement, heard =>
            Each((string[])["NBIRTH", "NDATA", "NDEATH", "NCMD"], verb => Each(heard.Sent(verb), one => Assert.Equal($"spBv1.0/town/{verb}/T2", one.Topic))));

    [Theory]
    [InlineData("tck-id-topics-nbirth-mqtt")]
    [InlineData("tck-id-topics-ndata-mqtt")]
    [InlineData("tck-id-topics-ncmd-mqtt")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-qos")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-retained")]
    [InlineData("tck-id-payloads-nbirth-qos")]
    [InlineData("tck-id-payloads-nbirth-retain")]
    [InlineData("tck-id-payloads-ndata-qos")]
    [InlineData("tck-id-payloads-ndata-retain")]
    [InlineData("tck-id-payloads-ncmd-qos")]
    [InlineData("tck-id-payloads-ncmd-retain")]
    public Task Births_data_and_commands_go_at_most_once_and_are_not_retained(string statement) =>
        HoldsAsync(statement, heard =>
            Each(Live, verb => Each(heard.Sent(verb), one => Assert.Equal((0, false), (one.Qos, one.IsRetained)))));

    [Theory]
    [InlineData("tck-id-topics-nbirth-timestamp")]
    [InlineData("tck-id-topics-ndata-timestamp")]
    [InlineData("tck-id-topics-ncmd-timestamp")]
    [InlineData("tck-id-payloads-timestamp-in-UTC")]
    [InlineData("tck-id-payloads-nbirth-timestamp")]
    [InlineData("tck-id-payloads-ndata-timestamp")]
    [InlineData("tck-id-payloads-ncmd-timestamp")]
    [InlineData("tck-id-payloads-name-birth-data-requirement")]
    [InlineData("tck-id-payloads-metric-timestamp-in-UTC")]
    [InlineData("tck-id-operational-behavior-data-publish-nbirth-order")]
    public Task Payloads_and_metrics_have_their_time_in_UTC(string statement) =>
        HoldsAsync(statement, heard =>
            Each(Live.SelectMany(heard.Sent), one =>
            {
                Each([one.Payload[1], .. one.Payload.Metrics.Select(metric => metric[3])], ms => Assert.InRange(ms ?? 0, heard.BeganMs, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()));
                long?[] live = [.. one.Payload.Metrics.Where(metric => metric[5] != 1).Select(metric => metric[3])];
                Assert.Equal(live.Order(), live);
            }));

    [Theory]
    [InlineData("tck-id-principles-birth-certificates-order")]
    [InlineData("tck-id-message-flow-edge-node-ncmd-subscribe")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-connect")]
    [InlineData("tck-id-payloads-ndata-order")]
    [InlineData("tck-id-operational-behavior-primary-application-state-with-multiple-servers-state-subs")]
    public Task A_node_subscribes_first_and_its_birth_is_its_first_message(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Nodes, node =>
            {
                Assert.Equal([("spBv1.0/town/NCMD/T2", 1), (Conversation.StateTopic, 1)], node.Sent.ElementAt(1).Filters);
                Assert.Equal("NBIRTH", node.Published.FirstOrDefault()?.Verb ?? "NBIRTH");
            }));

    [Theory]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message-topic")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message-payload")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message-qos")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message-will-retained")]
    [InlineData("tck-id-topics-ndeath-payload")]
    [InlineData("tck-id-topics-ndeath-seq")]
    [InlineData("tck-id-payloads-ndeath-seq")]
    [InlineData("tck-id-payloads-ndeath-will-message")]
    [InlineData("tck-id-payloads-ndeath-will-message-qos")]
    [InlineData("tck-id-payloads-ndeath-will-message-retain")]
    public Task The_will_is_a_death_with_bdSeq_alone(string statement) =>
        HoldsAsync(statement, heard =>
            Each([.. heard.Nodes.Select(node => node.Will), .. heard.Sent("NDEATH")], death =>
            {
                Assert.Equal(("spBv1.0/town/NDEATH/T2", 1, false, null), (death.Topic, death.Qos, death.IsRetained, death.Payload[3]));
                Assert.Equal([("bdSeq", 4)], death.Payload.Metrics.Select(metric => (metric.Name, metric[4])));
            }));

    [Theory]
    [InlineData("tck-id-topics-nbirth-bdseq-increment")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-will-message-payload-bdSeq")]
    public Task BdSeq_starts_at_zero_and_rises_with_each_CONNECT_also_across_a_restart(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.Equal(Enumerable.Range(0, Math.Max(heard.NodeAttempts.Length, 4)), heard.NodeAttempts.Select(node => (int)BdSeqOf(node.Will))));

    [Theory]
    [InlineData("tck-id-topics-nbirth-bdseq-included")]
    [InlineData("tck-id-topics-nbirth-bdseq-matching")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-payload")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-payload-bdSeq")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-action-3")]
    [InlineData("tck-id-payloads-nbirth-bdseq")]
    [InlineData("tck-id-payloads-nbirth-bdseq-repeat")]
    [InlineData("tck-id-payloads-ndeath-bdseq")]
    public Task Each_birth_and_death_repeats_the_wills_bdSeq(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Nodes.Where(node => node.Published.Length > 0), node =>
                Each(node.Published.Where(one => one.Verb != "NDATA"), one => Assert.Equal((BdSeqOf(node.Will), 4), (BdSeqOf(one), one.Payload.Metric("bdSeq")[4])))));

    [Theory]
    [InlineData("tck-id-topics-nbirth-seq-num")]
    [InlineData("tck-id-topics-ndata-seq-num")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-nbirth-payload-seq")]
    [InlineData("tck-id-payloads-sequence-num-always-included")]
    [InlineData("tck-id-payloads-sequence-num-zero-nbirth")]
    [InlineData("tck-id-payloads-sequence-num-incrementing")]
    [InlineData("tck-id-payloads-nbirth-seq")]
    [InlineData("tck-id-payloads-ndata-seq")]
    [InlineData("tck-id-payloads-ndata-seq-inc")]
    public Task The_sequence_starts_at_zero_with_a_birth_and_wraps(string statement) =>
        HoldsAsync(statement, heard =>
            {
                long expected = 0;
                Each(heard.Nodes.SelectMany(node => node.Published).Where(one => one.Verb != "NDEATH"), one =>
                    Assert.Equal(expected = one.Verb == "NBIRTH" ? 0 : (expected + 1) % 256, one.Payload[3]));
                Assert.Contains(heard.Sent("NDATA"), one => one.Payload[3] == 0);
            });

    [Theory]
    [InlineData("tck-id-topics-nbirth-rebirth-metric")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-name")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-name-aliases")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-datatype")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-value")]
    [InlineData("tck-id-payloads-nbirth-rebirth-req")]
    public Task A_birth_offers_a_rebirth_without_an_alias(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Sent("NBIRTH").Select(birth => birth.Payload.Metric(Rebirth)), metric => Assert.Equal((null, 11, 0), (metric[2], metric[4], metric[14]))));

    [Theory]
    [InlineData("tck-id-topics-nbirth-metrics")]
    [InlineData("tck-id-operational-behavior-data-publish-nbirth-values")]
    [InlineData("tck-id-payloads-name-requirement")]
    [InlineData("tck-id-payloads-alias-uniqueness")]
    [InlineData("tck-id-payloads-alias-birth-requirement")]
    [InlineData("tck-id-payloads-metric-datatype-value-type")]
    [InlineData("tck-id-payloads-metric-datatype-value")]
    [InlineData("tck-id-payloads-metric-datatype-req")]
    public Task A_birth_has_each_metrics_name_alias_type_and_current_value(string statement) =>
        HoldsAsync(statement, heard =>
            Each(heard.Sent("NBIRTH").Select(birth => birth.Payload), birth =>
            {
                Assert.Distinct(birth.Metrics.Select(metric => metric.Name!.ToUpperInvariant()));
                Assert.Distinct(birth.Metrics.Where(metric => metric.Name != Rebirth).Select(metric => metric[2]!.Value));
                Each(birth.Metrics, metric => Assert.Equal(metric[7] == 1 ? null : ValueFields[metric[4]!.Value], metric.ValueField));
                Assert.Equal(birth.Metric("Report/Number")[11], (long)BitConverter.ToDouble(birth.Metric("Tank/LevelM").BytesOf(13).Single()));
            }));

    [Theory]
    [InlineData("tck-id-topics-nbirth-metric-reqs")]
    [InlineData("tck-id-operational-behavior-data-publish-nbirth")]
    [InlineData("tck-id-payloads-alias-data-cmd-requirement")]
    [InlineData("tck-id-topics-ncmd-payload")]
    [InlineData("tck-id-operational-behavior-data-commands-ncmd-metric-value")]
    public Task Data_and_commands_use_only_the_births_aliases_with_fitting_values(string statement) =>
        HoldsAsync(statement, heard =>
            {
                Dictionary<long, long> types = heard.Sent("NBIRTH")[0].Payload.Metrics.Where(metric => metric.Name != Rebirth).ToDictionary(metric => metric[2]!.Value, metric => metric[4]!.Value);
                Each((string[])["NDATA", "NCMD"], verb =>
                    Each(heard.Sent(verb).SelectMany(one => one.Payload.Metrics).Where(metric => metric.Name != Rebirth), metric =>
                        Assert.Equal((null, ValueFields[types[metric[2]!.Value]]), (metric.Name, metric.ValueField))));
            });

    [Theory]
    [InlineData("tck-id-topics-ndata-payload")]
    public Task Data_holds_what_has_changed(string statement) =>
        HoldsAsync(statement, heard =>
            {
                ProtoFields birth = heard.Sent("NBIRTH")[0].Payload;
                Assert.Equal([birth.Metric("Report/Number")[2], birth.Metric("Tank/LevelM")[2]], heard.Sent("NDATA")[100].Payload.Metrics.Select(metric => metric[2]));
            });

    [Theory]
    [InlineData("tck-id-payloads-propertyset-keys-array-size")]
    [InlineData("tck-id-payloads-propertyset-values-array-size")]
    [InlineData("tck-id-payloads-metric-propertyvalue-type-type")]
    [InlineData("tck-id-payloads-metric-propertyvalue-type-value")]
    [InlineData("tck-id-payloads-metric-propertyvalue-type-req")]
    [InlineData("tck-id-payloads-propertyset-quality-value-type")]
    [InlineData("tck-id-payloads-propertyset-quality-value-value")]
    public Task Properties_are_paired_and_typed(string statement) =>
        HoldsAsync(statement, heard =>
            {
                ProtoFields[] sets = [.. heard.Sent("NBIRTH")[0].Payload.Metrics.SelectMany(metric => metric.Parts(9))];
                Each(sets, set => Assert.Equal(set.Texts(1).Count(), set.Parts(2).Count(value => value[1] is >= 1 and <= 14)));
                Each(sets.SelectMany(set => set.Texts(1).Zip(set.Parts(2))).Where(pair => pair.First == "Quality"), pair => Assert.Equal((3, 0), (pair.Second[1], pair.Second[3])));
            });

    [Theory]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-phid-wait")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-phid-wait-id")]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-phid-wait-online")]
    [InlineData("tck-id-operational-behavior-edge-node-birth-sequence-wait")]
    public Task A_node_is_born_only_once_its_own_host_is_online(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.False(heard.WasBornWithoutHost));

    [Theory]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-phid-wait-timestamp")]
    [InlineData("tck-id-operational-behavior-edge-node-termination-host-offline-timestamp")]
    public Task An_outdated_STATE_counts_for_nothing(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.Equal((false, true), (heard.WasBornOnOutdatedState, heard.WasOnlineAfterOutdatedDeath)));

    [Theory]
    [InlineData("tck-id-message-flow-edge-node-birth-publish-phid-offline")]
    [InlineData("tck-id-operational-behavior-edge-node-termination-host-offline")]
    [InlineData("tck-id-operational-behavior-edge-node-termination-host-offline-reconnect")]
    [InlineData("tck-id-operational-behavior-primary-application-state-with-multiple-servers-walk")]
    [InlineData("tck-id-operational-behavior-primary-application-state-with-multiple-servers-single-server")]
    public Task A_node_leaves_with_its_host_and_goes_to_the_next_broker(string statement) =>
        HoldsAsync(statement, heard =>
            {
                TappedConnection next = heard.Nodes.SkipWhile(node => node != heard.AtHostsStop).ElementAt(1);
                Assert.Equal(("NDEATH", PacketType.Disconnect), (heard.AtHostsStop.Published[^1].Verb, heard.AtHostsStop.Sent.Last().Type));
                Assert.NotEqual(heard.AtHostsStop.Port, next.Port);
                Assert.True(heard.AtHostsStop.Sent.Last().AtMs <= next.Connect.AtMs);
            });

    [Theory]
    [InlineData("tck-id-operational-behavior-edge-node-intentional-disconnect-ndeath")]
    [InlineData("tck-id-payloads-ndeath-will-message-publisher-disconnect-mqtt311")]
    [InlineData("tck-id-payloads-ndeath-will-message-publisher-disconnect-mqtt50")]
    public Task A_node_that_leaves_on_purpose_publishes_its_death_first(string statement) =>
        HoldsAsync(statement, heard =>
            Assert.Equal(("NDEATH", PacketType.Disconnect, heard.Version == 5 ? 4 : 0), (heard.Nodes[^1].Published[^1].Verb, heard.Nodes[^1].Sent.Last().Type, heard.Nodes[^1].Sent.Last().DisconnectReason)));

    [Theory]
    [InlineData("tck-id-operational-behavior-data-commands-ncmd-rebirth-verb")]
    [InlineData("tck-id-operational-behavior-data-commands-ncmd-rebirth-name")]
    [InlineData("tck-id-operational-behavior-data-commands-ncmd-rebirth-value")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-action-1")]
    [InlineData("tck-id-operational-behavior-data-commands-rebirth-action-2")]
    public Task A_request_for_a_rebirth_brings_a_whole_birth_before_any_more_data(string statement) =>
        HoldsAsync(statement, heard =>
            {
                Assert.Equal(1, heard.Sent("NCMD").SelectMany(one => one.Payload.Metrics).First(metric => metric.Name == Rebirth)[14]);
                ProtoFields[] births = [.. heard.Nodes[0].Published.Where(one => one.Verb == "NBIRTH").Select(one => one.Payload)];
                Assert.Equal(births[0].Metrics.Select(metric => metric.Name), births[1].Metrics.Select(metric => metric.Name));
                Assert.Equal(births[1].Metric("Report/Number")[11], heard.Nodes[0].Published.TakeWhile(one => one.Verb != "NBIRTH" || one.Payload.Metric("Report/Number")[11] == 1).Last().Payload.Metrics.First()[11]);
            });

    [Theory]
    [InlineData("tck-id-intro-group-id-string")]
    [InlineData("tck-id-intro-group-id-chars")]
    [InlineData("tck-id-intro-edge-node-id-string")]
    [InlineData("tck-id-intro-edge-node-id-chars")]
    [InlineData("tck-id-topic-structure-namespace-valid-group-id")]
    [InlineData("tck-id-topic-structure-namespace-valid-edge-node-id")]
    public void No_id_holds_a_character_that_topics_reserve(string statement) =>
        Assert.False(((string[])["a+b", "a/b", "a#", "", "a\ud800"]).Any(Identifier.IsValid), statement);

    // The client id is the descriptor, so a broker keeps only one node that has it.
    [Theory]
    [InlineData("tck-id-intro-edge-node-id-uniqueness")]
    [InlineData("tck-id-topic-structure-namespace-unique-edge-node-descriptor")]
    [InlineData("tck-id-payloads-nbirth-edge-node-descriptor")]
    public Task Two_nodes_of_one_group_and_id_cannot_be_connected_together(string statement) =>
        HoldsAsync(statement, heard => Each(heard.Nodes, node => Assert.Equal("town:T2", node.Connect.ClientId)));

    private static long BdSeqOf(Publication message) => message.Payload.Metric("bdSeq")[11]!.Value;
}
