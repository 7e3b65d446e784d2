using System.Collections.Concurrent;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Controllers;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Cli.Commands;

/// <summary>
/// Prints the stack trace of what a plug-in throws, once for each place that throws. The exception is rethrown for the
/// supervisor.
/// </summary>
internal sealed class PluginExceptionLog(TextWriter error)
{
    private readonly ConcurrentDictionary<(Type, string?), bool> _printed = [];

    /// <summary>Returns the model with logging added to it and to its behaviours.</summary>
    public BehaviourModel Wrap(BehaviourModel model, string file)
    {
        return model with { Create = Create };

        IBehaviour Create(BehaviourContext context)
        {
            try
            {
                // Null is passed on, because the catalogue reports it with the name of the model.
                return model.Create(context) is { } behaviour ? new LoggingBehaviour(behaviour, Print) : null!;
            }
            catch (Exception thrown)
            {
                Print(thrown);
                throw;
            }
        }

        void Print(Exception thrown) => this.Print(thrown, file, $"the behaviour {model.Name}");
    }

    /// <summary>The same for an assist.</summary>
    public ControllerModel Wrap(ControllerModel model, string file) =>
        model with
        {
            Create = scenario => new LoggingAssist(
                () => model.Create(scenario),
                thrown => Print(thrown, file, $"the assist {model.Name}")
            ),
        };

    /// <param name="thrower">Such as "the behaviour orbit".</param>
    public void Print(Exception thrown, string file, string thrower)
    {
        if (!_printed.TryAdd((thrown.GetType(), thrown.StackTrace), true))
            return;
        var heading = new Problem(new SourceLocation(file), $"{thrower} threw this exception:", IsWarning: true);
        var lines = ExceptionText.LinesOf(thrown);
        error.WriteLine(string.Join(Environment.NewLine, lines.Prepend($"{heading}")));
    }

    private sealed class LoggingAssist(Func<IChairController> create, Action<Exception> print) : IChairController
    {
        private IChairController? _assist;

        public ChairCommand Decide(ChairObservation observation)
        {
            try
            {
                return (_assist ??= create()).Decide(observation);
            }
            catch (Exception thrown)
            {
                print(thrown);
                throw;
            }
        }
    }

    private sealed class LoggingBehaviour(IBehaviour behaviour, Action<Exception> print) : IBehaviour
    {
        public double Range => Read(static inner => inner.Range);

        public double WallRange => Read(static inner => inner.WallRange);

        public bool IsLooking => Read(static inner => inner.IsLooking);

        public bool Manoeuvres => Read(static inner => inner.Manoeuvres);

        public Intent Decide(in Situation situation)
        {
            try
            {
                return behaviour.Decide(situation);
            }
            catch (Exception thrown)
            {
                print(thrown);
                throw;
            }
        }

        private T Read<T>(Func<IBehaviour, T> property)
        {
            try
            {
                return property(behaviour);
            }
            catch (Exception thrown)
            {
                print(thrown);
                throw;
            }
        }
    }
}
