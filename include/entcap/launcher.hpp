// The team of the processes that an MPI launcher, such as mpirun, has started.
//
//   entcap::Team team = entcap::launcher_team();
//   const entcap::CapacityResult result = entcap::capacity(network, {.team = &team});
//   if (team.leads()) use(result);
//
// The program need not link MPI. It lives in a module that is loaded only under a launcher.
#pragma once

#include <filesystem>

#include "entcap/team.hpp"

// The CMake target entcap::entcap sets this to the folder that holds the module.
#ifndef ENTCAP_MODULE_FOLDER
#define ENTCAP_MODULE_FOLDER ""
#endif

namespace entcap {

/// Joins the other ranks. Gives a team of one if no launcher started this process among others, or
/// if the environment has ENTCAP_ALONE=1. The module, libentcap_mpi.so, is looked for in
/// `module_folder`, beside the program, and where an install puts it relative to the program.
///
/// If the program has initialised MPI itself, with MPI_THREAD_SERIALIZED or more, the team uses a
/// copy of MPI_COMM_WORLD and the program finalises MPI. Otherwise the team does both, which MPI
/// allows once for each rank. Destroying the team waits until all ranks have done so, and gives an
/// error to any that still waits for this one.
///
/// Throws InputError if the launcher belongs to another MPI, or if this rank has been in a team
/// before. Throws Error if the module is missing, if MPI's thread level is too low, or if some rank
/// has not joined after 30 seconds (or ENTCAP_JOIN_TIMEOUT); the process should then exit.
Team launcher_team(const std::filesystem::path& module_folder = ENTCAP_MODULE_FOLDER);

}  // namespace entcap
