using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Tests.Link.Mqtt;

public sealed class BrokerAccessTests
{
    [Theory]
    [InlineData("a:1", "a:1")]
    [InlineData("a:1 b:2", "a:1", "b:2")]
    [InlineData(" a:1,  b , mqtt://c:3 ", "a:1", "b:1883", "c:3")]
    [InlineData("mqtts://a mqtts://b:2", "a:8883", "b:2")]
    public void A_list_keeps_its_order(string text, params string[] expected) =>
        Assert.Equal(expected, BrokerAccess.Parse(text)!.Each.Select(broker => broker.ToString()));

    [Theory]
    [InlineData("['mqtts://a:1', 'mqtts://b:2']")]
    [InlineData("'mqtts://a:1 mqtts://b:2'")]
    public void A_file_gives_a_list_or_one_text(string value) =>
        Assert.Equal("a:1, b:2", ReadFromFile(value)?.ToString());

    [Fact]
    public void Every_broker_of_a_list_gets_the_same_credentials_and_tls()
    {
        Credentials credentials = new() { UserName = "T1" };
        BrokerAccess list = BrokerAccess.Parse("mqtts://a mqtts://b")! with { Credentials = credentials };

        Assert.Equal(
            [(true, credentials), (true, credentials)],
            list.Each.Select(broker => (broker.UsesTls, broker.Credentials))
        );
    }

    [Fact]
    public void A_list_may_have_sixteen_entries()
    {
        static string ListOf(int count) => string.Join(' ', Enumerable.Range(1, count).Select(port => $"a:{port}"));

        Assert.Equal(16, BrokerAccess.Parse(ListOf(16))!.Each.Count());
        Assert.Null(BrokerAccess.Parse(ListOf(17)));
    }

    [Theory]
    [InlineData("mqtts://a:1 b:2")]
    [InlineData("a:1 mqtts://b:2")]
    [InlineData("a:1 b:65536")]
    [InlineData("a:1;b:2")]
    [InlineData("a:1 mqtt://user:secret@b:2")]
    [InlineData(",")]
    public void A_bad_list_is_refused_with_its_cure(string list)
    {
        InputException refused = Assert.Throws<InputException>(() => ReadFromFile($"'{list}'"));

        Problem problem = Assert.Single(refused.Problems, problem => !problem.IsWarning);
        Assert.Equal("link.broker: This is not a broker's address.", problem.Cause);
        Assert.EndsWith("A list has up to 16, all of one form.", problem.Cure, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", refused.Message, StringComparison.Ordinal);
    }

    private static BrokerAccess? ReadFromFile(string value)
    {
        string text =
            "kind: network\nversion: 1\nid: town\n"
            + "tanks: {T1: {drainsTo: plant, depthM: 4, volumeM3: 500, outlet: {openFlowLps: 100}}}\n"
            + $"link: {{broker: {value}}}\n";
        return NetworkFile.Read(SourceFile.FromText("network.yaml", text), new ProblemList()).Broker;
    }
}
