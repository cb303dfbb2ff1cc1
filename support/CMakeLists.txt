entcap_add_part(support)
target_compile_definitions(entcap_support PRIVATE ENTCAP_VERSION="${PROJECT_VERSION}")
