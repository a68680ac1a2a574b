namespace TankEdge.Files.Tables;

/// <summary>How often something was met in a file, and where first.</summary>
internal readonly record struct Tally(int Count, int Line, string Text)
{
    public Tally With(int line, string text) => Count == 0 ? new(1, line, text) : this with { Count = Count + 1 };
}
