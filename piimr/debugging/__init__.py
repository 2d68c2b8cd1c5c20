"""Running anyone's heuristic: recording its steps and checking them.

Read the packages in this order. Each imports only from those before it.

1. `reading`: a user's source, locals and options.
2. `running`: what every run needs, for one DC or several.
3. `one_dc`: the steps of a heuristic for one DC, and their faults.
4. `several_dcs`: the same for several. It is loaded only for a network's problem.
5. `recording`: a whole run, as a record of its steps or as one outcome.
6. `counterexamples`: the search for a small instance on which a heuristic goes wrong.
"""
