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
            string path = parsed.GetRequiredValue(file);
            string name = Checked(parsed.GetRequiredValue(user), "USER");
            string password = RandomNumberGenerator.GetHexString(HexDigits, lowercase: true);
            OutputFile.Guard(path, () => PasswordFile.Set(path, name, password));
            terminal.Output.WriteLine(password);
        });
        return command;
    }

    /// <exception cref="InputException">The name would break the users file.</exception>
    public static string Checked(string name, string argument) =>
        Identifier.IsValid(name)
            ? name
            : throw new InputException(
                new Place(argument),
                $"{Problem.Quote(name)} cannot be a user's name.",
                $"Use {Identifier.Rule}."
            );
}
