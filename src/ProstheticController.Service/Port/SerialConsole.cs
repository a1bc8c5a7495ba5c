using System.Text;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Service.Port;

/// <summary>Takes commands as lines of text on a serial port. Each answer ends with <c>ok</c>, or is one line of <c>error</c>.</summary>
internal sealed class SerialConsole : IDisposable
{
    private const int LongestLine = 256;
    private const int WriteTimeoutMs = 5000;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LoginLasts = TimeSpan.FromMinutes(10);

    private readonly Controller _controller;
    private readonly Tokens _tokens;
    private readonly Func<SerialLink> _open;
    private readonly Thread _thread;
    private volatile bool _closing;
    private (string Token, DateTimeOffset Until)? _login;
    private int? _seen;

    /// <exception cref="InputException">The port cannot be opened.</exception>
    public SerialConsole(string path, int baud, Controller controller, Tokens tokens)
    {
        (_controller, _tokens, _open) = (controller, tokens, () => new SerialLink(path, baud, WriteTimeoutMs));
        try
        {
            SerialLink first = _open();
            _thread = new Thread(() => Run(first)) { Name = "console", IsBackground = true };
            _thread.Start();
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    public void Dispose()
    {
        _closing = true;
        _thread.Join(2 * PollPeriod);
    }

    /// <summary>A cable that is pulled and put back ends the login, and nothing else.</summary>
    private void Run(SerialLink? link)
    {
        while (!_closing)
        {
            try
            {
                using (link ??= _open())
                {
                    Serve(link);
                }
            }
            catch (IOException)
            {
                (link, _login) = (null, null);
                Thread.Sleep(PollPeriod);
            }
        }
    }

    private void Serve(SerialLink link)
    {
        byte[] received = new byte[LongestLine];
        List<byte> line = [];
        while (!_closing)
        {
            foreach (byte each in received.AsSpan(0, link.Read(received, PollPeriod)))
            {
                if (each is not ((byte)'\r' or (byte)'\n'))
                {
                    line.AddRange(line.Count <= LongestLine ? [each] : []);
                }
                else if (line.Count > 0)
                {
                    link.Write(Encoding.UTF8.GetBytes(string.Concat(Answer(line).Select(answer => $"{answer}\r\n"))));
                    line.Clear();
                }
            }
        }
    }

    private string[] Answer(List<byte> line)
    {
        try
        {
            return line.Count > LongestLine
                ? throw new InputException($"the line is longer than {LongestLine} bytes")
                :
                [
                    .. Obey(
                        Encoding.UTF8.GetString([.. line]).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                    ),
                    "ok",
                ];
        }
        catch (Exception error) when (error is InputException or Refusal or IOException)
        {
            _seen = error is Refusal ? null : _seen;
            return [$"error {InputException.Printable(error.Message)}"];
        }
    }

    private IEnumerable<string> Obey(string[] words)
    {
        switch (words.Select((word, at) => at == 0 ? word.ToLowerInvariant() : word).ToArray())
        {
            // Whoever is at the cable may stop the limb.
            case ["stop"]:
                return StatusLines.Of(_controller.StopAsync().GetAwaiter().GetResult()).Take(1);
            case ["login", string token]:
                _login = _tokens.RoleOf(token) is not null ? (token, DateTimeOffset.UtcNow + LoginLasts) : null;
                return _login is null ? throw new InputException("that token is wrong") : [];
            case ["arm"]:
                Require(Role.Wearer);
                return StatusLines.Of(_controller.ArmAsync().GetAwaiter().GetResult()).Take(1);
            case ["open"]:
                Require(Role.Wearer);
                return StatusLines.Of(_controller.OpenAsync().GetAwaiter().GetResult()).Take(1);
            case [("lock" or "unlock") and string order]:
                Require(Role.Wearer);
                return [SetHandLock(order == "lock")];
            case ["forget"]:
                Require(Role.Wearer);
                _controller.ForgetAsync().GetAwaiter().GetResult();
                return [];
            case ["status"]:
                Require(Role.Wearer);
                return StatusLines.Of(_controller.Status());
            case ["get", .. string[] name]:
                Require(Role.Prosthetist);
                return Show(_controller.Setup.ReadTuning(), string.Join(' ', name));
            case ["set", .. string[] name, string value] when name.Length > 0:
                Require(Role.Prosthetist);
                JsonObject patch = MergePatch.Setting([
                    MergePatch.Typed(_controller.Setup.ReadTuning().Settings, string.Join(' ', name), value),
                ]);
                return Show(
                    _controller.Setup.Tune(
                        (store, profile) => store.Change(patch, profile, "prosthetist (serial console)", _seen)
                    ),
                    string.Join(' ', name)
                );
            default:
                throw new InputException(
                    "the commands are: login TOKEN, status, get [NAME], set NAME VALUE, stop, arm, open, lock, unlock, forget"
                );
        }
    }

    private string SetHandLock(bool locked) =>
        _controller.SetHandLockAsync(locked).GetAwaiter().GetResult().HandLocked == locked
            ? $"hand     {(locked ? "locked" : "unlocked")}"
            : throw Refusal.Conflict("the hand's lock has not changed; ask for the status, and try again");

    private IEnumerable<string> Show((JsonObject Settings, int Revision) tuning, string name)
    {
        _seen = tuning.Revision;
        return StatusLines.OfSettings(MergePatch.Select(tuning.Settings, name), _controller.Status());
    }

    private void Require(Role least) =>
        _login =
            _login is (string token, DateTimeOffset until)
            && _tokens.RoleOf(token) >= least
            && DateTimeOffset.UtcNow < until
                ? (token, DateTimeOffset.UtcNow + LoginLasts)
                : throw new InputException(
                    $"first give 'login TOKEN', with the {least.ToString().ToLowerInvariant()}'s"
                );
}
