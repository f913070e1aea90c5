//! `solve`: grounds a program, and asks the solver what the options call for.

use rulesmith_ground::{Grounded, SafeProgram, check, ground, ground_to_text};
use rulesmith_learn::Stopped;
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Diagnostic, Limit};
use rulesmith_protocol::{EnumMode, Event, OptMode, Phase, Project, Report, SolveStatus, Statistics};
use rulesmith_solve::{Ending, Optimum, Reasoning, Solver};

use crate::Run;
use crate::answers::Answers;

const LINES_IN_AN_EVENT: usize = 1000;

impl Run<'_> {
    pub(crate) fn solve(&mut self, task: Task) -> Result<Report, Stopped> {
        self.warn_if_empty(&task);
        if let Some(case) = task.cases.iter().find(|case| !case.context.is_empty()) {
            let warning = Diagnostic::warning(
                "cases-ignored",
                case.span,
                "solving leaves out what stands in a `#case`",
            );
            self.reporter.diagnose([warning]);
        }
        self.reporter.phase(Phase::Grounding);
        let safe = check(&task.background, [], &mut self.terms, self.budget)?;
        drop(task);
        if self.options.text {
            return self.print_ground(&safe);
        }
        let mut grounded = ground(&safe, &mut self.terms, self.budget)?;
        drop(safe);
        self.reporter.diagnose(std::mem::take(&mut grounded.warnings));
        self.reporter.phase(Phase::Solving);
        let (report, limit) = self.search(grounded)?;
        limit.into_iter().for_each(|limit| self.reach(limit));
        Ok(report)
    }

    fn print_ground(&mut self, safe: &SafeProgram) -> Result<Report, Stopped> {
        let (mut lines, mut count, most) = (Vec::new(), 0, self.options.print_limit.unwrap_or(u64::MAX));
        let send =
            |lines: &mut Vec<String>| self.reporter.host.emit(Event::Ground { lines: std::mem::take(lines) });
        let outcome = ground_to_text(safe, &mut self.terms, self.budget, &mut |line| {
            count += 1;
            lines.extend((count <= most).then_some(line));
            if lines.len() == LINES_IN_AN_EVENT {
                send(&mut lines);
            }
        });
        send(&mut lines);
        let warnings = outcome.unwrap_or_else(|unfinished| {
            self.reach(unfinished.limit);
            unfinished.warnings
        });
        self.reporter.diagnose(warnings);
        Ok(Report::Grounding { lines: count })
    }

    fn search(&self, mut grounded: Grounded) -> Result<(Report, Option<Limit>), Limit> {
        let mut program = std::mem::take(&mut grounded.program);
        if self.options.opt_mode == OptMode::Ignore {
            program.objectives.clear();
        }
        let (rules, has_costs) = (program.rule_count() as u64, !program.objectives.is_empty());
        let mut answers = Answers::new(&grounded, self);
        let mut solver = Solver::new(&program, self.budget)?;
        drop(program);
        solver.bound_costs(&self.options.opt_bound);
        let ending = self.ask(&mut solver, &grounded, has_costs, &mut answers);
        // The best answer so far is worth having after a limit too.
        let grace = Budget::of_steps(1 << 26);
        let flushed = answers.flush(if ending.is_ok() { self.budget } else { &grace });
        let limit = ending.err().or(answers.failure).or(flushed.err());

        let (now, counts, mut solving) =
            (self.reporter.host.elapsed().as_secs_f64(), solver.statistics(), answers.solving);
        solving.exhausted = ending == Ok(Ending::Exhausted);
        solving.unsettled = if solving.exhausted { 0 } else { solving.unsettled };
        solving.status = match solving.models {
            0 if solving.exhausted => SolveStatus::Unsatisfiable,
            0 => SolveStatus::Unknown,
            _ if has_costs && (solving.exhausted || solving.optimal_models > 0) => SolveStatus::Optimum,
            _ => SolveStatus::Satisfiable,
        };
        solving.statistics = Statistics {
            atoms: grounded.atom_count(),
            rules,
            variables: counts.variables,
            constraints: counts.constraints,
            choices: counts.choices,
            conflicts: counts.conflicts,
            restarts: counts.restarts,
            grounding_seconds: answers.began,
            solving_seconds: now - answers.began,
            unsat_seconds: if solving.exhausted { now - answers.last_found } else { 0.0 },
            ..solving.statistics
        };
        Ok((Report::Solving(solving), limit))
    }

    fn ask(
        &self,
        solver: &mut Solver,
        grounded: &Grounded,
        has_costs: bool,
        answers: &mut Answers,
    ) -> Result<Ending, Limit> {
        let (options, budget) = (self.options, self.budget);
        let reasoning = match options.enum_mode {
            EnumMode::Auto => None,
            EnumMode::Brave => Some(Reasoning::Brave),
            EnumMode::Cautious => Some(Reasoning::Cautious),
        };
        let optimises = has_costs && options.opt_mode != OptMode::Enum;
        let most = options.models.unwrap_or(u64::from(!optimises && reasoning.is_none()));
        if optimises {
            let goes_on = options.opt_mode == OptMode::OptN || reasoning.is_some();
            let improvements = if goes_on { 0 } else { most };
            match solver.optimise(&[], budget, |model| answers.found(model, None, false, improvements))? {
                Optimum::Stopped => return Ok(Ending::Stopped),
                Optimum::Unsatisfiable => return Ok(Ending::Exhausted),
                Optimum::Proved(costs) if goes_on => solver.bound_costs(&costs),
                Optimum::Proved(_) => {
                    answers.solving.optimal_models = 1;
                    return Ok(Ending::Exhausted);
                }
            }
            answers.number = 0;
        }
        let Some(reasoning) = reasoning else {
            let projection = match options.project {
                Project::No => None,
                Project::Auto => {
                    grounded.projected_atoms(&self.terms).or_else(|| Some(grounded.public_atoms(&self.terms)))
                }
                Project::Show => Some(grounded.public_atoms(&self.terms)),
                Project::Project => Some(grounded.projected_atoms(&self.terms).unwrap_or_default()),
            };
            return solver.enumerate(&[], projection.as_deref(), budget, |model| {
                answers.found(model, None, optimises, most)
            });
        };
        let atoms = answers.open_atoms();
        solver.consequences(reasoning, &atoms, budget, |model, verdicts| {
            let holding = verdicts.iter().filter(|&&holds| holds).count();
            answers.solving.consequences = Some((answers.shown.len() - atoms.len() + holding) as u64);
            answers.solving.unsettled =
                if reasoning == Reasoning::Brave { atoms.len() - holding } else { holding } as u64;
            answers.found(model, Some(verdicts), optimises, most)
        })
    }
}
