entcap_add_part(support LINKS TBB::tbb Threads::Threads)
target_compile_definitions(entcap_support PRIVATE ENTCAP_VERSION="${PROJECT_VERSION}")
