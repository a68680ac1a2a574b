using System.CommandLine;
using System.Security.Cryptography;
using TankEdge.Cli.Printing;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Link.Security;

namespace TankEdge.Cli.Commands;

internal static class PasswordCommand
{
    private const int HexDigits = 40;

    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("USERS") { Description = "The broker's users file. It is created if need be." };
        Argument<string> user = new("USER") { Description = "A tank's id, NETWORK-coordinator, or a watcher's name." };
        Command command = new("password", "Give a user of the broker a new random password, and print it once.")
        {
            file,
            user,
        };
        command.SetAction(parsed =>
        {
            (string path, string name, string password) = (
                parsed.GetRequiredValue(file),
                parsed.GetRequiredValue(user),
                RandomNumberGenerator.GetHexString(HexDigits, lowercase: true)
            );
            if (!Identifier.IsValid(name))
            {
                throw new InputException(
                    new Place("USER"),
                    $"{Problem.Quote(name)} cannot be a user's name.",
                    $"Use {Identifier.Rule}."
                );
            }

            OutputFile.Guard(path, () => PasswordFile.Set(path, name, password));
            terminal.Output.WriteLine(password);
        });
        return command;
    }
}
