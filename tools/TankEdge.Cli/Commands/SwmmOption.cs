using System.CommandLine;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Engine;

namespace TankEdge.Cli.Commands;

/// <summary>The <c>--swmm</c> option.</summary>
internal sealed class SwmmOption
{
    private readonly Option<string> library = new("--swmm") { HelpName = "LIBRARY" };

    /// <param name="purpose">What the command does with the engine, as a sentence.</param>
    public SwmmOption(Command command, string purpose)
    {
        library.Description = $"{purpose} LIBRARY is EPA SWMM 5.2's swmm5.dll or libswmm5.so.";
        command.Add(library);
    }

    /// <returns>Null unless the option is given.</returns>
    /// <exception cref="InputException">The library is missing, or is not SWMM 5.2.</exception>
    public SwmmLibrary? Read(ParseResult parsed)
    {
        if (parsed.GetValue(library) is not { } file)
            return null;
        SwmmLibrary named = new(file);
        named.Check();
        return named;
    }
}
