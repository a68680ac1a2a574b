namespace TankEdge.Tests.Link.Conformance;

internal static class Statements
{
    /// <summary>Checks the conversation under MQTT 5, and that with a broker which speaks only 3.1.1.</summary>
    public static async Task HoldsAsync(string statement, Action<Conversation> check)
    {
        foreach (int version in (int[])[5, 4])
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"{statement}, at protocol level {version}");
            check(await Conversation.OfAsync(version));
        }
    }

    /// <summary>Fails if there are none, since a rule about nothing always holds.</summary>
    public static void Each<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Array.ForEach(all, check);
    }
}
